"""The codes of `hwasp_runtime.h`."""

# The slots of the frame.
SERVICE = 0
SELF = 1
DEFINED = 2
FAILED = 3
ARGUMENTS = 4
ARGUMENT_COUNT = 5
TABLE = 6
TABLE_SIZE = 7
VALUES = 8
LEVELS = 9
LEVEL = 10
ASSUMPTIONS = 11
CONFLICTS = 12
BACKJUMPS = 13
OUTPUT = 14
OUTPUT_SIZE = 15
OUTPUT_CAPACITY = 16
SLOT_COUNT = 17

# Calls that are not among the driver's methods.
CREATE = -1
DESTROY = -2
STATISTICS = -3

# An output record is a kind, a literal and a value, and for a clause that many literals more.
RECORD_SIZE = 3
LISTED = 11
