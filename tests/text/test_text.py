import codecs
import gzip
import io
import lzma
import os
import sys
import threading

import pytest

from hwasp.errors import InputError
from hwasp.loading import load
from hwasp.text.decoding import clean_lines, decode_text
from hwasp.text.sources import Text
from support.programs import answers, contents, read

SAMPLES = {
    "gringo": '% Größe\n{ p("größe") }.\n% note\nq :- p(_).\n',
    "aspif": 'asp 1 0 0\n1 1 1 1 0 0\n4 14 p("größe 1") 1 1\n0\n',
    "smodels": '3 1 2 0 0\n0\n2 p("größe")\n0\nB+\n0\nB-\n0\n1\n',
    "dimacs": "c Größe\np cnf 2 1\n1 -2 0\n",
    "opb": "* Größe\nmin: +1 x1;\n+1 x1 +2 ~x2 >= 1;\n",
}
SAVED = {
    "mark": lambda text: text.encode("utf-8-sig"),
    "utf-16": lambda text: text.encode("utf-16"),
    "utf-16-be": lambda text: codecs.BOM_UTF16_BE + text.encode("utf-16-be"),
    "utf-16-unmarked": lambda text: text.encode("utf-16-le"),
    "utf-32": lambda text: text.encode("utf-32"),
    "utf-16-be-unmarked": lambda text: text.encode("utf-16-be"),
    "utf-32-be": lambda text: codecs.BOM_UTF32_BE + text.encode("utf-32-be"),
    "utf-32-unmarked": lambda text: text.encode("utf-32-le"),
    "latin-1": lambda text: text.encode("latin-1"),
    "crlf": lambda text: text.replace("\n", "\r\n").encode(),
    "cr": lambda text: text.replace("\n", "\r").encode(),
    "no-final-newline": lambda text: text.rstrip().encode(),
    "blank-lines": lambda text: f"\n \n{text}\n\n".encode(),
    "gzip": lambda text: gzip.compress(text.replace("\n", "\r\n").encode("utf-16")),
    "gzip-members": lambda text: b"".join(gzip.compress(part.encode()) for part in text),
}


@pytest.mark.parametrize("way", SAVED)
@pytest.mark.parametrize("format", SAMPLES)
def test_a_file_reads_the_same_however_it_was_saved(format, way, tmp_path):
    path = tmp_path / "ein größeres Programm"
    path.write_bytes(SAVED[way](SAMPLES[format]))
    assert contents(load([path])) == contents(read(SAMPLES[format]))


@pytest.mark.parametrize("way", SAVED)
def test_a_stream_may_arrive_byte_by_byte(way):
    data = SAVED[way](SAMPLES["gringo"])
    blocks = list(clean_lines([bytes([byte]) for byte in data], "x"))
    assert all(block.endswith(b"\n") for block in blocks)
    assert b"".join(blocks) == b"".join(clean_lines([data], "x"))


@pytest.mark.parametrize("way", SAVED)
def test_an_included_file_reads_the_same_too(way, tmp_path):
    (tmp_path / "größe 1.lp").write_bytes(SAVED[way](SAMPLES["gringo"]))
    (tmp_path / "main.lp").write_bytes(SAVED[way]('#include "größe 1.lp".\n'))
    assert answers(load([tmp_path / "main.lp"])) == ["", 'p("größe") q']


@pytest.mark.parametrize("way", [*SAVED, "loose"])
def test_aspif_beside_source_reads_the_same_too(way, tmp_path):
    save = SAVED.get(way, lambda text: text.replace("\n", " \n\n\t").encode())
    (tmp_path / "a").write_bytes(save(SAMPLES["aspif"]))
    program = load([tmp_path / "a", Text('q :- p("größe 1").')])
    assert answers(program) == ["", 'p("größe 1") q']


def test_arguments_in_utf8_are_read_so_in_a_latin1_locale(monkeypatch):
    monkeypatch.setattr(os, "fsencode", lambda text: text.encode("latin-1"))
    program = read("p(a,b,c).", constants=['a="Ã¶"', 'b="ö"', 'c="€"'])
    assert answers(program) == ['p("ö","ö","€")']


def test_programs_with_byte_order_marks_may_be_concatenated():
    assert answers(read("\ufeffa.\n\ufeffb.\n")) == ["a b"]


@pytest.mark.parametrize(
    ("encoding", "text"),
    [
        ("utf-8", '%%%% ±§¶ ±§¶\n"Ã¤" coding: latin-1 \x85\x01 „groß“ 日本 😀'),
        ("cp1252", 'p("„groß“ für 5 €").'),
        ("latin-1", 'p("ÿþ größe \x81").'),
        ("utf-16", 'p("日本 😀").'),
        ("utf-32", 'p("日本 😀").'),
    ],
)
def test_each_encoding_is_read_however_unlike_prose_the_text_is(encoding, text):
    assert decode_text(text.encode(encoding), "x") == text + "\n"


def test_joined_files_keep_each_its_encoding():
    assert decode_text("ä\n".encode() + "€ä\n".encode("cp1252"), "x") == "ä\n€ä\n"


def test_ascii_needs_no_library(monkeypatch):
    monkeypatch.setitem(sys.modules, "charset_normalizer", None)
    assert answers(read("a.\r\n")) == ["a"]


@pytest.mark.parametrize("counted_in", ["utf-8", "cp1252"])
@pytest.mark.parametrize("saved_in", ["utf-8", "cp1252"])
@pytest.mark.parametrize("name", ['"ö"', '"öö"', '"€"', '"öööö 2 x"'])
def test_a_name_in_aspif_never_takes_numbers_of_its_condition(name, saved_in, counted_in, tmp_path):
    text = f"asp 1 0 0\n1 1 2 1 5 0 0\n4 {len(name.encode(counted_in))} {name} 2 1 5\n0\n"
    for line_end in ("\n", " \n"):
        (tmp_path / "a").write_bytes(text.replace("\n", line_end).encode(saved_in))
        assert answers(load([tmp_path / "a"])) == ["", "", "", name]


@pytest.mark.parametrize("way", ["cr", "crlf", "utf-16", "gzip"])
def test_line_numbers_stay_true(way, tmp_path):
    (tmp_path / "a.lp").write_bytes(SAVED[way]("% one\n\na b.\n"))
    with pytest.raises(InputError, match=r"a\.lp:3:3-4: error: syntax error"):
        load([tmp_path / "a.lp"])


@pytest.mark.parametrize(
    ("data", "message"),
    [
        (gzip.compress(b"a. b. c.", mtime=0)[:-3], ": the gzip data is damaged or truncated"),
        (gzip.compress(b"a.", mtime=0) + b"junk", ": the gzip data is damaged"),
        ("a.\nb.".encode("utf-16")[:-1], ":1:1: .* UTF-16 or UTF-32 is damaged"),
        (b"\x7fELF\x02\x01\x01\0\0\0\xdc\xdc\xdc\xdc", ":1:1: this is no text file"),
        ('p("C:\\ö").'.encode(), ":1:3: error: this string .* must be doubled$"),
        ('p("x\u201d).'.encode(), ":1:3: error: this string lacks .* U.201D RIGHT DOUBLE"),
        (lzma.compress(b"a.", preset=0), ": xz compression is not supported"),
        (b"a. b. c. d.\nc.\0 d.", ":2:3: a NUL byte"),
        ("a.\np(\u201cx\u201d).".encode(), ":2:3: error: unexpected U.201C LEFT DOUBLE QUOTATION"),
        ("a :-\u00a0b.".encode("cp1252"), ":1:5: error: unexpected U.00A0 NO-BREAK SPACE"),
        ("größe.".encode(), ":1:3: error: unexpected U.00F6 .* only in a string"),
    ],
    ids=range(11),
)
def test_unreadable_text_is_refused_by_name(data, message, tmp_path):
    (tmp_path / "a.lp").write_bytes(data)
    with pytest.raises(InputError, match=r"a\.lp" + message):
        load([tmp_path / "a.lp"])


def test_any_character_may_stand_in_strings_and_comments():
    text = '%* “ %* ö *% \u00a0 *% p("“\\"%ö"). % ”\n#! ö'
    assert answers(read(text)) == ['p("“\\"%ö")']


def test_a_missing_file_and_a_folder_are_named(tmp_path):
    with pytest.raises(InputError, match=r"none\.lp: file could not be opened: No such file"):
        load([tmp_path / "none.lp"])
    with pytest.raises(InputError, match="Is a directory"):
        load([tmp_path])


def test_standard_input_may_be_a_file_or_any_stream(tmp_path, monkeypatch):
    (tmp_path / "a").write_bytes("a.".encode("utf-16"))
    with (tmp_path / "a").open() as file:
        for stream in (file, io.StringIO("a."), io.TextIOWrapper(io.BytesIO(b"a."))):
            monkeypatch.setattr(sys, "stdin", stream)
            assert answers(load(["-"])) == ["a"]


def test_standard_input_with_no_byte_is_refused_even_beside_a_file(monkeypatch):
    monkeypatch.setattr(sys, "stdin", io.StringIO(""))
    with pytest.raises(InputError, match=r"^-:1:1: error: the input is empty"):
        load([Text("a."), "-"])


@pytest.mark.parametrize("text", ["\n", "% nothing"])
def test_blank_lines_and_comments_are_the_empty_program(text, monkeypatch):
    monkeypatch.setattr(sys, "stdin", io.StringIO(text))
    assert answers(load(["-"])) == [""]


def test_an_empty_file_needs_another_beside_it_and_an_empty_pipe_is_refused(tmp_path):
    (empty := tmp_path / "empty.lp").touch()
    assert answers(load([empty, Text("a.")])) == ["a"]
    with pytest.raises(InputError, match=r"empty\.lp:1:1: error: the input is empty"):
        load([empty])
    os.mkfifo(pipe := tmp_path / "pipe")
    threading.Thread(target=pipe.write_text, args=[""], daemon=True).start()
    with pytest.raises(InputError, match="pipe:1:1: error: the input is empty"):
        load([Text("a."), pipe])


@pytest.mark.parametrize("data", [gzip.compress(b"", mtime=0), "".encode("utf-16")])
def test_nothing_is_empty_however_it_was_saved(data, tmp_path):
    (empty := tmp_path / "empty.lp").write_bytes(data)
    assert answers(load([empty, Text("a.")])) == ["a"]
    with pytest.raises(InputError, match="the input is empty"):
        load([empty])
