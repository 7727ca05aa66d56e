"""The ground program in flat arrays, which all later layers read."""
