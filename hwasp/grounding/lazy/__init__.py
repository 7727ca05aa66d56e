"""Keeps huge rules from being grounded.

Grounding begins as if no rule were lazy, so a small program pays nothing, and one without a huge
rule is ground exactly as gringo would. A `watch` looks in now and then, and tells from an `outline`
of the text which rule is at work. If a `forecast` and then a `survey` find that rule huge,
grounding starts again, with all rules that might be lazy behind gates (`gating`).

`assembly` and `blame` run in the parent, where there is one.
"""
