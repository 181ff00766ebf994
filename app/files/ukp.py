"""The benchmark formats of the unbounded knapsack problem, as grids whose rows are the file's lines.

`.ukp` has `n:` (or `m:`) and `c:`, then a size and a profit a line from `begin data` to `end data`. What follows is
a solver's report. `.sukp` has the number of items, the capacity, and then the same pairs.
"""

import re
from itertools import islice

from app.files.counted import COUNT, CountedFormat, Lines, word_lines
from app.files.faults import bad_file, bad_row
from app.files.grid import Grid
from app.files.text import Text

SUKP = CountedFormat(("size", "profit"), "ukp_invalid")

_PREAMBLE_LINES = 100
_SETTING = re.compile(r"([nmc]) ?: ?(\S+)", re.IGNORECASE)


def read_ukp(text: Text) -> Grid | None:
    lines = word_lines(text)
    preamble: list[tuple[int, str]] = []
    for number, words in islice(lines, _PREAMBLE_LINES):
        line = " ".join(words).lower()
        if line == "begin data":
            return _ukp_grid(preamble, number, lines)
        preamble.append((number, line))
    return None


def _ukp_grid(preamble: list[tuple[int, str]], begin: int, lines: Lines) -> Grid:
    given: dict[bool, tuple[int, str]] = {}
    for number, line in preamble:
        if found := _SETTING.fullmatch(line):
            is_capacity = found[1] == "c"
            if is_capacity in given or not (is_capacity or COUNT.fullmatch(found[2])):
                raise bad_row(number, f"`{found[1]}:` should be given once, with a number", "ukp_invalid")
            given[is_capacity] = number, found[2]
        elif line.startswith(("c:", "c :")):
            raise bad_row(number, "`c:` should be followed by one number", "ukp_invalid")
    count = int(given[False][1]) if False in given else None
    return SUKP.grid(*given.get(True, (begin, "")), count, _until_end(lines))


def _until_end(lines: Lines) -> Lines:
    for number, words in lines:
        if words[0].lower() == "end":
            return
        yield number, words
    raise bad_file("The line `end data` is missing: the file may be cut short", "ukp_invalid")
