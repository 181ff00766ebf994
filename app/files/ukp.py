"""The benchmark formats of the unbounded knapsack problem, as grids whose rows are the file's lines.

`.ukp` has `n:` (or `m:`) and `c:`, then a size and a profit a line from `begin data` to `end data`. What follows is
a solver's report. `.sukp` has the number of items, the capacity, and then the same pairs.
"""

import re
from collections.abc import Iterator
from itertools import islice

from app.files.faults import bad_file, bad_row
from app.files.grid import Grid, Row, batched
from app.files.text import Text

_Lines = Iterator[tuple[int, list[str]]]

_PREAMBLE_LINES = 100
_SETTING = re.compile(r"([nmc]) ?: ?(\S+)", re.IGNORECASE)
_COUNT = re.compile(r"[0-9]{1,18}")
_CAPACITY = re.compile(r"[0-9][0-9.,]*")


def read_ukp(text: Text) -> Grid | None:
    lines = _lines(text)
    preamble: list[tuple[int, str]] = []
    for number, words in islice(lines, _PREAMBLE_LINES):
        line = " ".join(words).lower()
        if line == "begin data":
            return Grid(batched(_ukp_rows(preamble, number, lines)), " ", ".")
        preamble.append((number, line))
    return None


def read_sukp(text: Text) -> Grid | None:
    lines = _lines(text)
    match list(islice(_lines(text), 3)):
        case [(_, [count]), (number, [capacity]), *rest] if (
            _COUNT.fullmatch(count)
            and _CAPACITY.fullmatch(capacity)
            and all(len(words) == 2 and _CAPACITY.fullmatch(words[0]) for _, words in rest)
        ):
            return Grid(batched(_rows(number, capacity, int(count), islice(lines, 2, None))), " ", ".")
    return None


def _lines(text: Text) -> _Lines:
    for number, line in enumerate(text.lines(), 1):
        if words := line.partition("#")[0].split():
            yield number, words


def _ukp_rows(preamble: list[tuple[int, str]], begin: int, lines: _Lines) -> Iterator[tuple[int, Row]]:
    given: dict[bool, tuple[int, str]] = {}
    for number, line in preamble:
        if found := _SETTING.fullmatch(line):
            is_capacity = found[1] == "c"
            if is_capacity in given or not (is_capacity or _COUNT.fullmatch(found[2])):
                raise bad_row(number, f"`{found[1]}:` should be given once, with a number", "ukp_invalid")
            given[is_capacity] = number, found[2]
        elif line.startswith(("c:", "c :")):
            raise bad_row(number, "`c:` should be followed by one number", "ukp_invalid")
    count = int(given[False][1]) if False in given else None
    return _rows(*given.get(True, (begin, "")), count, _until_end(lines))


def _until_end(lines: _Lines) -> _Lines:
    for number, words in lines:
        if words[0].lower() == "end":
            return
        yield number, words
    raise bad_file("The line `end data` is missing: the file may be cut short", "ukp_invalid")


def _rows(capacity_line: int, capacity: str, count: int | None, lines: _Lines) -> Iterator[tuple[int, Row]]:
    yield capacity_line, ["capacity", capacity]
    yield capacity_line, ["size", "profit"]
    found = 0
    for number, words in lines:
        if len(words) != 2:
            raise bad_row(number, "The line should hold a size and a profit", "ukp_invalid")
        found += 1
        yield number, words
    if count not in (None, found):
        raise bad_file(f"The file announces {count} items, and has {found}", "ukp_invalid")
