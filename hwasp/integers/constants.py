"""The layer's codes. `constants.pxd` repeats them for compiled code.

Variable x has the *views* 2x and 2x + 1, which stand for x and -x. So `view ^ 1` is the negation,
and an upper bound is a lower bound of the other view. Variable 0 is always 0.
"""

ZERO = 0
NO_VIEW = -1

# An event is the rise of one bound. It is named by its offset in `Bounds.events`.
VIEW = 0
VALUE = 1
OLD_VALUE = 2
PREVIOUS = 3  # event of the same view
CAUSE = 4
PARENT = 5
STAMP = 6  # of the last explanation that met it
SHOWN = 7  # the value that this explanation has shown
EVENT_SIZE = 8
NO_EVENT = -1

# A cause is a true literal, whose parent is the event at its edge's other end, or one of these.
BY_ROW = -1  # the parent is the term
BY_RECORD = -2  # the parent is the record

# A record in `Bounds.records` is one of these kinds, and then its items.
PAIR = 0  # two events, and by how much their sum may fall
ROW = 1  # a row that cannot hold, and the end of the events that count
LISTED = 2  # a count, and as many of a view with its bound, or of NO_VIEW with a true literal

# A view that rises so often in one propagation is left to the search.
MOST_LAPS = 200
