import bz2
import gzip
import io
import lzma
import re
from unittest import mock

import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st
from support import DATA, FIRST, SECOND, damaged

from crosscheck import generate
from crosscheck.strategies import instances
from tickets import (
    FormatError,
    Instance,
    Solution,
    format_answer,
    format_instance,
    read_answer,
    read_instance,
)
from tickets.formats.digits import scan_clean
from tickets.formats.lenient import reading, scanner
from tickets.formats.lenient.dialects import scan_regular
from tickets.formats.lenient.lines import Dialect, first_separator

TEXT = format_instance(SECOND)
UUID = "0f8fad5b-d9cb-469f-a165-70867728950e"
REFUSALS = {
    "above-1e9.in": "line 2: 1000000001 is outside 0..10^9",
    "above-int64.in": "line 2: 99999999999999999999999 is outside",
    "array.npy": "line 1: this is a NumPy .npy file; save it with numpy.savetxt",
    "lfs-pointer.in": "line 1: this is a Git LFS pointer, and not the file itself; run git lfs",
    "empty.in": "line 1: the file is empty",
    "extra-row.in": "line 6: too many values",
    "fraction.in": "line 2: '2.5' is a fraction",
    "header-past-limit.in": "line 1: 1000000 x 1000000 tickets are past the size limit",
    "k-above-m.in": "line 1: k = 3",
    "k-zero.in": "line 1: k = 0",
    "letter-o.in": "line 2: '2O' is not a number",
    "n-and-m-swapped.in": "line 2: a row of 2 values, but m = 4; are n and m swapped?",
    "negative.in": "line 2: -1 is outside",
    "no-header.csv": "line 1: expected the header 'n m k', found 2 numbers; the header seems "
    "to be missing",
    "ragged-brackets.txt": "line 1: colour 1 has 1 value, but colour 0 has 2",
    "odd-n.in": "line 1: n = 3",
    "ragged-rows.in": "line 2: a row of 2 values, but m = 3",
    "thousands-commas.in": "line 2: '1,000' is ambiguous",
    "thousands-dots.in": "line 2: '1.000' is ambiguous",
    "truncated.in": "line 4: too few values",
}


def each_number(pattern):
    return lambda text: re.sub(r"-?\d+", lambda match: pattern % int(match[0]), text)


DIALECTS = {
    **{
        name: lambda text, name=name: text.replace("\n", "\r\n").encode(name)
        for name in ("utf-8-sig", "utf-16", "utf-16-le", "utf-16-be", "utf-32")
    },
    **{
        f"line ends {end!r}": lambda text, end=end: text.replace("\n", end)
        for end in ("\r", "\r\r\n", "\n \n\n", "\u2028", "\x85", " \n", "\t# why, not\n")
    },
    **{
        f"gaps {gap!r}": lambda text, gap=gap: text.replace(" ", gap)
        for gap in ("\t", "   ", "\xa0\xa0", ", ", ";", " ; ")
    },
    **{
        f"title {title!r}": lambda text, title=title: title + b"\n" + text.encode()
        for title in (
            "Билеты 2".encode("cp1251"),
            "2020 切符".encode("shift_jis"),
            b"2020-09-16",
            b"n,m,k",
            b"sep=;",
            b"n=2 m=3 k=2",
            b"find_maximum(1, [[1], [4]])",
            b'{"seed": 5}',
            b"[1] first test",
            b"~~~~~",
            b'"# a, quoted comment"',
            b"Test 1 2 3\n=====",
            UUID.encode() + b"\nOK",
            b"12345678-1234-1234-1234-123456789012",
        )
    },
    "latin-1 no-break spaces": lambda text: text.replace(" ", " \xa0").encode("latin-1"),
    "empty cells": lambda text: text.replace(" ", ";").replace("\n", ';"";\n;;\n'),
    "quotes": lambda text: each_number('"%d"')(text).replace(" ", ","),
    "savetxt": each_number("%.18e"),
    "one decimal": each_number("%.1f"),
    "padded": each_number("%012d"),
    "one line": lambda text: text.replace("\n", " "),
    "one to a line": lambda text: text.replace(" ", "\n"),
    "ctrl-z": lambda text: text + "\x1a",
    "gzipped utf-16": lambda text: gzip.compress(text.encode("utf-16")),
    "xz": lambda text: lzma.compress(text.encode(), preset=0),
    "bzip2": lambda text: bz2.compress(text.encode(), 1),
    "savetxt with commas": lambda text: each_number("%.18e")(text).replace(" ", ","),
    "six decimals": each_number("%f"),
    "fence after a mark": lambda text: f"\ufeff~~~\n{text}~~~",
    "fence": lambda text: f"Input:\n\n```text\n{text}```\n\nThat is all.\n",
    "two gzip members": lambda text: b"".join(
        gzip.compress(t.encode()) for t in (text[:5], text[5:])
    ),
}


def stream(content):
    return io.BytesIO(content if isinstance(content, bytes) else content.encode())


def outcome(content, is_answer=False, *, fast=True, block_size=reading.BLOCK_SIZE):
    """What is read, or why not. Unless ``fast``, every block is read a line at a time."""
    try:
        with (
            mock.patch.object(reading, "BLOCK_SIZE", block_size),
            mock.patch.object(scanner, "scan_regular", scan_regular if fast else lambda *_: None),
        ):
            if is_answer:
                return format_answer(read_answer(stream(content), FIRST))
            return read_instance(stream(content))
    except FormatError as error:
        return str(error)


@pytest.mark.parametrize("path", sorted((DATA / "accept").iterdir()), ids=lambda path: path.name)
def test_accepted_samples(cli, path):
    for result in (cli("solve", path), cli("solve", stdin=path.read_bytes())):
        assert result.code == 0
        assert result.out.split()[0] == "12"


@pytest.mark.parametrize("path", sorted((DATA / "refuse").iterdir()), ids=lambda path: path.name)
def test_refused_samples(cli, path):
    result = cli("solve", path)
    assert result.code == 2
    assert result.out == ""
    assert result.err.startswith(f"tickets: {path}: {REFUSALS[path.name]}")


@pytest.mark.parametrize("dialect", DIALECTS)
@settings(max_examples=15)
@given(instance=instances(sorted_rows=False), block_size=st.sampled_from([40, 41, 57, 1 << 18]))
def test_dialects(dialect, instance, block_size):
    save = DIALECTS[dialect]
    assert outcome(save(format_instance(instance)), block_size=block_size) == instance
    answer = "7\n1 -1 0\n0 -1 1\n"
    assert outcome(save(answer), is_answer=True, block_size=block_size) == answer


@pytest.mark.parametrize(
    ("text", "values"),
    [
        ("2 2 1\n1,5\n2,6\n", [[1, 5], [2, 6]]),
        ("2,2,1\n1,500\n2,600\n", [[1, 500], [2, 600]]),
        ("2 2 1\n1\xa05\n2 6\n", [[1, 5], [2, 6]]),
        ("2 2 1\n1 5 2 6\n", [[1, 5], [2, 6]]),
        ("2 2 1\n1\n5\n2\n6\n", [[1, 5], [2, 6]]),
        ("2 2 1\n001 005\n0.000 1234.000\n", [[1, 5], [0, 1234]]),
        ("2 2 1\n1e9 1.5E+03\n50e-1 7.\n", [[10**9, 1500], [5, 7]]),
    ],
)
def test_near_misses_that_are_fine(text, values):
    assert read_instance(stream(text)) == Instance(values, 1)


@pytest.mark.parametrize(
    ("content", "message"),
    [
        *(
            (f"2 2 1\n1 2\n3 {word}\n", f"line 3: {cause}")
            for word, cause in {
                "+4": "'+4' is not",
                "-0": "'-0' has a stray sign",
                "4-": "'4-' is not",
                "- 4": "'-' is not",
                "1-1": "'1-1' is not",
                "1_000": "'1_000' is ambiguous",
                "1'000": '"1\'000" is ambiguous',
                '"1,000"': "'\"1,000\"' is ambiguous",
                "000": "'3 000' is ambiguous",
                "0x10": "'0x10' is not",
                "nan": "'nan' is not",
                "\u0664": "'\u0664' is not",
                "4#5": "'4#5' is not",
                "#DIV/0!": "'#DIV/0!' is not",
                "4\x00": "'4\\x00' is not",
                "\x1b[2J": "'\\x1b[2J' is not",
                "4.0000000000000000000001": "'4.0000000000000000000001' is a fraction",
                "1.23457E+08": "'1.23457E+08' looks rounded",
                "1e9999": "'1e9999' is far too large",
                "9" * 5000: "'99999",
                str(2**31): "2147483648 is outside",
                str(2**32 + 4): "4294967300 is outside",
                str(2**64 + 4): "18446744073709551620 is outside",
            }.items()
        ),
        ("2 2 1\n1,500\n2,600\n", "line 2: '1,500' is ambiguous"),
        ("2,2,1\n1,000\n2,000\n", "line 2: '1,000' is ambiguous"),
        ("2 2 1\n1,5\n3 4\n", "line 3: '3 4' is split by spaces"),
        ("2 2 1\n3 4\n1,5\n", "line 3: '1,5' is split by commas"),
        ("2;2;1\n1,5;2\n3;4\n", "line 2: '5;2' is split by semicolons"),
        ("2,2,1\n1,,2\n3,4\n", "line 2: '1,,2' has an empty cell"),
        ("2,2,1\n,1,2\n3,4\n", "line 2: an empty cell comes before"),
        ("2 2 1\n1\n2 3 4\n", "line 2: a row of 1 value"),
        ("4 2 1\n1 2\n3\n4 5 6\n7 8\n", "line 3: a row of 1 value"),
        ("2 2 1 1\n2\n3\n4\n", "line 1: 1 value after the header"),
        ("2 2 1 1 2 3 4 5", "line 1: too many values"),
        ("2 2\n1 2\n3 4\n", "line 1: expected the header 'n m k', found 2"),
        ("2\n2 1\n1 2\n3 4\n", "line 2: expected the header"),
        ("l 2 1\n1 2\n3 4\n", "(line 1 was read as a title)"),
        ("2 2 1\n1 2\n3 4\nend\n", "line 4: 'end' is not"),
        ("# nothing\n", "line 1: the file is empty"),
        (gzip.compress(TEXT.encode())[:-3], "the gzip data is cut off"),
        (gzip.compress(TEXT.encode())[:-8] + bytes(8), "the gzip data is damaged"),
        (TEXT.encode("utf-16")[:-1], "UTF-16 text is damaged"),
        (lzma.compress(TEXT.encode())[:-9], "the xz data is cut off"),
        (lzma.compress(TEXT.encode())[:30] + bytes(60), "the xz data is damaged"),
        (bz2.compress(TEXT.encode())[:20] + bytes(60), "the bzip2 data is damaged"),
        (gzip.compress(b"k=1\n" + TEXT.encode())[:-8] + bytes(8), "line"),
        (gzip.compress(bz2.compress(TEXT.encode())), "packed twice"),
        ("1 3 8\n0 2 12\n6 7 8\n0 4 7\n", "the header seems to be missing"),
        ("2 4 4 5\n0 2 3 4\n", "the header seems to be missing"),
        (b"PK\x03\x04" + TEXT.encode(), "a zip archive"),
    ],
    ids=lambda value: ascii(value)[:30] if isinstance(value, str) else "bytes",
)
def test_refusals(content, message):
    assert message in outcome(content)


@pytest.mark.parametrize("size", [1, 7, 1 << 18])
@pytest.mark.parametrize("end", ["\n", "\r\n", "\r"])
def test_empty_lines_before_the_header_are_counted(end, size):
    text = end * 40 + "A title" + end * 20 + end.join(["2 2 1", "1 2", "3 oops"])
    assert outcome(text, block_size=size).startswith("input: line 63: ")


QUICK = ["quotes", "savetxt", "savetxt with commas", "one decimal", "gaps ', '", "gaps ';'"]
SAVERS = st.sampled_from([str, str, *(DIALECTS[name] for name in QUICK)])


@settings(max_examples=1200)
@given(
    damaged(
        st.builds(lambda save, x: save(format_instance(x)), SAVERS, instances(sorted_rows=False))
    ),
    damaged(SAVERS.map(lambda save: save("7\n1 -1 0\n0 -1 1\n"))),
    st.sampled_from([1, 7, 30, 1 << 18]),
)
def test_the_fast_path_gives_what_the_careful_one_gives(instance, answer, size):
    for text, is_answer in ((instance, False), (answer, True)):
        fast, careful = (outcome(text, is_answer, fast=f, block_size=size) for f in (True, False))
        assert fast == careful


def test_clean_text_takes_the_fast_path():
    values, line_ends = scan_clean(b" 0\t-1  131 \n\n1000000000 99\n7")
    assert values.tolist() == [0, -1, 131, 10**9, 99, 7]
    assert line_ends.tolist() == [3, 3, 5]


@pytest.mark.parametrize("dialect", QUICK)
def test_common_dialects_take_the_fast_path(dialect):
    block = DIALECTS[dialect]("0 7 131\n50 1000000000 999999999\n").encode()
    values, line_ends = scan_regular(block, Dialect(first_separator(block)))
    assert values.tolist() == [0, 7, 131, 50, 10**9, 10**9 - 1]
    assert line_ends.tolist() == [3, 6]


@given(st.sampled_from([b"", b"2 1 1\n", b"\xff\xfe", b"\x1f\x8b\x08"]), st.binary())
def test_any_bytes_give_an_instance_or_our_error(head, rest):
    result = outcome(head + rest)
    assert isinstance(result, Instance) or re.match(r"input: line [1-9]\d*: \S", result)


@pytest.mark.parametrize("gap", [" ", ",", "\xa0\xa0"])
@pytest.mark.parametrize("shape", [(2, 60000, 5), (30000, 2, 1)])
def test_files_of_many_blocks(shape, gap):
    instance = generate(*shape)
    text = format_instance(instance).replace(" ", gap)
    assert read_instance(stream(text)) == instance
    assert f"line {shape[0] + 1}: " in outcome(text[:-1] + "x\n")


@given(st.lists(st.integers(-3, 12) | st.integers(-(2**31), 2**31 - 1), min_size=6, max_size=6))
def test_answers_are_written_and_read_exactly(numbers):
    rows = [numbers[:3], numbers[3:]]
    text = format_answer(Solution(-(10**20), np.array(rows, dtype=np.int32)))
    assert text == f"{-(10**20)}\n" + "".join(" ".join(map(str, row)) + "\n" for row in rows)
    answer = read_answer(stream(text), FIRST)
    assert answer.total == -(10**20)
    assert answer.allocation.tolist() == rows
