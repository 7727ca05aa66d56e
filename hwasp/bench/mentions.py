"""What one file may lead to: the words that could be names, and the Python modules it imports.

No language is parsed. A word too many costs at worst a needless run; one too few, a wrong result.
"""

import gzip
import os
import re
import subprocess
import zlib
from contextlib import suppress
from pathlib import Path
from typing import NamedTuple

# The languages that put names in quotes, each with the program that it needs.
TOOLS = {".py": "", ".pl": "perl", ".pm": "perl", ".c": "cc", ".h": "cc"}
TOOLS |= dict.fromkeys([".cc", ".cpp", ".cxx", ".hh", ".hpp"], "c++")
PLAIN_SUFFIXES = {".lp", ".asp", ".md", ".log", ".out", ".csv", ".jsonl"}  # only ASP code counts
LONGEST_SCRIPT = 1 << 18  # a longer file is taken for a logic program
REDIRECTION = re.compile(r"""(?<![-=])>+ *["']?([^\s;&|)"']+)""")
QUOTED = re.compile(r""""([^"\n]+)"|'([^'\n]+)'""")
LOADING = re.compile(r"(?m)(?:\A#!|# *include\b|(?:^|[;{])[ \t]*(?:use|require|import|from) ).*")
ASP_CODE = re.compile(rb'(?s)#(?:include\b[^"]*"[^"]*"|script\b.*?#end)')
WORD = re.compile(r"[.~/*+@-]*\w[\w.~/*+@-]*(?:::\w+)*")
COMMENT = re.compile(r"(?m)^[ \t]*#[# ].*")
DOCSTRING = re.compile(r'(?ms)^ *""".*?"""')
STARTS_PROGRAMS = re.compile(r"""subprocess|\bqx\b|(system|popen|exec|spawn)\w* *[("'$@]""")
IMPORT = re.compile(
    r"""(?m)(?:^|[;:"'])[ \t]*(?:from +(\w+)[\w.]* +import\b|import +([\w., ]+))"""
    r"""|(?:\s-m|import_module\(|__import__\()[\s"',]*(\w+)"""
)


class Mentions(NamedTuple):
    words: frozenset[str] = frozenset()
    modules: frozenset[str] = frozenset()
    programs: frozenset[str] = frozenset()  # the words to look for on PATH


def printed_by(*command: str, directory: Path | None = None) -> str:
    with suppress(OSError, subprocess.TimeoutExpired):
        done = subprocess.run(command, cwd=directory, input=b"", capture_output=True, timeout=60)
        return os.fsdecode(done.stdout)
    return ""


def imported(text: str) -> frozenset[str]:
    names = ",".join(map("".join, IMPORT.findall(text)))
    return frozenset(re.findall(r"(?:^|,) *(\w+)", names))


def in_script(text: str) -> Mentions:
    """In a shell's language any word may be a name. Where output is redirected to is no input."""
    expanded = os.path.expandvars(text)
    parted = re.sub(r"(\$[\w:]+)/", r"\1{/", f"{text}\n{expanded}")  # ends a variable's word
    words = {*WORD.findall(parted)}
    words |= {*filter(WORD.search, map("".join, QUOTED.findall(expanded)))}
    words |= {word[2:] for word in words if word.startswith(("-I", "-M"))}
    written = {*WORD.findall(" ".join(REDIRECTION.findall(parted))), *REDIRECTION.findall(expanded)}
    return Mentions(frozenset(words - written), imported(text), frozenset(words - written))


def in_source(text: str, tool: str = "") -> Mentions:
    """Names stand in strings, which may be commands if the source starts any."""
    loading = "\n".join(LOADING.findall(text)).replace(">", " ")
    strings = [*filter(WORD.search, map("".join, QUOTED.findall(DOCSTRING.sub("", text))))]
    quoted = in_script("\n".join(f'"{string}"' for string in strings).replace(">", " ")).words
    words = {*quoted, *in_script(loading).words, *re.findall(r"\w+", loading)}
    programs = {tool, *WORD.findall(text.split("\n")[0] if text.startswith("#!") else "")}
    programs |= quoted if STARTS_PROGRAMS.search(text) else set()
    return Mentions(frozenset(words | programs - {""}), imported(text), frozenset(programs))


def in_file(path: Path, content: bytes) -> Mentions:
    if content.startswith(b"\x7fELF"):
        libraries = re.findall(r"=> (/.*) \(0x", printed_by("ldd", str(path)))
        return Mentions(frozenset(libraries))
    with suppress(OSError, EOFError, zlib.error):
        content = gzip.decompress(content)
    content = content.replace(b"\0", b"")  # enough to find names in UTF-16
    if (suffix := path.suffix.lower()) in TOOLS:
        return in_source(os.fsdecode(content), TOOLS[suffix])
    if suffix in PLAIN_SUFFIXES or len(content) > LONGEST_SCRIPT:
        return in_source(os.fsdecode(b"\n".join(ASP_CODE.findall(content))))
    found = in_script(COMMENT.sub("", os.fsdecode(content)))
    if path.parts[1] == "usr":  # the system's own scripts would lead on to all of its tools
        start = in_script(os.fsdecode(content.partition(b"\n")[0])).words
        return found._replace(words=start | {word for word in found.words if "/" in word})
    return found
