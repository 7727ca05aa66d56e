"""What a `Control` leaves ungrounded.

If its first step is the base part of a text, it can start again as a plain run does, and so has all
of that: see `base`, and `kept_totals` for what totals rule out. Any other step can only keep its
marked `constraints` lazy. `steps` chooses between the two, and a small program imports no other.
"""
