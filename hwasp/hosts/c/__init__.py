"""The host of drivers in C and C++."""
