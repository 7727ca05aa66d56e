import pytest

from hwasp.formats.table import identify
from hwasp.text.sources import Stream

OPENINGS = {
    "aspif": ["\n \nasp 1 0 0\n0", "asp 1 0 0 incremental\n0"],
    "smodels": [
        *("\n\n0\n0\nB+", "1 2 0 0", "1 2 1 0 3", "1 2 1 1 3", "6 0 1 0 2 0"),
        *("90 0\n1 2 0 0", "91 2 0\n91 3 0\n0\n0", "5 2 1 1 1 3 0\n0\n2 a"),
    ],
    "dimacs": [
        *("c\nc-- note\n\n p  cnf 1 0", "h 1 2 0", "c note\nh -1 -2 0", "h 0", "7 -1 0", "1 2 0"),
        *("1 " + "23 " * 500 + "0", "90 0", "91 2 0\n5 1 2 0", "5 1 0\nh 2 0", "c\n3 1 0", "7 -1"),
    ],
    "opb": [
        *("* #variable= 0", "* note", "min: -1 x1;", "max:\n2 ~x1;", "min: ;", "soft: 5 ;"),
        *("+1 x1 >= 1;", "1 x1 >= 1;", "-2x1 >= -1;", "[2] 1 x1 = 1;", "< 1 ;"),
    ],
    "gringo": [
        *("", "asp.", "1 {a} 1.", "1\n{a}.", "2 -1 {a}.", "c :-\n1 < 2.", "c.\np :- c.", "h :- a."),
        *("h -1 < 2.", "min:-1 < 2.", "max:-x1.", "soft: 1 < 2.", "-x1.", "0x1 {a}.", "1 -1 < x1."),
    ],
}


@pytest.mark.parametrize(
    ("format", "text"), [(format, text) for format, texts in OPENINGS.items() for text in texts]
)
def test_the_format_is_told_by_content_and_nothing_is_lost(format, text):
    lines = f"{text}\n".encode().splitlines(keepends=True)
    for blocks in (lines, [b"".join(lines)]):
        name, stream = identify(Stream("input", None, iter(blocks)))
        assert (name, list(stream.blocks)) == (format, blocks)
