"""`-t N`: several searches of one ground program, each in a process of its own."""
