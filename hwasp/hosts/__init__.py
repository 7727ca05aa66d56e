"""One host for each language in which drivers are written.

A host loads a driver, carries calls to it and spells out its responses. A new language gets a
folder here and a suffix in `loading.py`. The simple way is a `Proxy`, a Python driver that stands
in for the foreign one, as for Perl, ASP and WASP's scripts. C has a `Host` of its own, for speed.
"""
