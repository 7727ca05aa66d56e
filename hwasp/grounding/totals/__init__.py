"""Keeps gringo from listing every value of `T = #sum { ... }`.

Grounding begins as usual, but for `alarms`, which go off before gringo comes to an aggregate with
many possible values. It then starts again on a text in which a *handle*, a term that names the
aggregate, stands for its value (`rewriting`). Handles flow through predicates as numbers would, so
gringo still does every join. Whatever needs the number, such as a comparison, becomes an external
atom. `plan` finds how far that is possible, and `stage` goes from one attempt to the next.

In the parent, `values` gives each handle a linear form over the atoms, `quantities` writes the
rules and integer constraints for that, and `assembly` defines the external atoms, the costs and the
shown names. All that is added follows from the user's atoms, so answers correspond one to one.
"""
