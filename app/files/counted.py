"""Benchmark files that give the number of items, a capacity, and then an item a line, as grids of those lines."""

import re
from collections.abc import Iterator
from itertools import islice
from typing import NamedTuple

from app.files.faults import bad_file, bad_row
from app.files.grid import Grid, Row, batched
from app.files.text import Text

Lines = Iterator[tuple[int, list[str]]]

COUNT = re.compile(r"[0-9]{1,18}")
_NUMBER = re.compile(r"[0-9][0-9.,]*")


def word_lines(text: Text) -> Lines:
    """The number and the words of each line that has any before a `#`."""
    for number, line in enumerate(text.lines(), 1):
        if words := line.partition("#")[0].split():
            yield number, words


class CountedFormat(NamedTuple):
    columns: tuple[str, ...]
    code: str  # of its faults

    def read(self, text: Text) -> Grid | None:
        """None unless the text starts with the two numbers on a line each, and its first item has these columns."""
        match list(islice(word_lines(text), 3)):
            case [(_, [count]), (number, [capacity]), *rest] if (
                COUNT.fullmatch(count)
                and _NUMBER.fullmatch(capacity)
                and all(len(words) == len(self.columns) and _NUMBER.fullmatch(words[0]) for _, words in rest)
            ):
                return self.grid(number, capacity, int(count), islice(word_lines(text), 2, None))
        return None

    def grid(self, capacity_line: int, capacity: str, count: int | None, lines: Lines) -> Grid:
        return Grid(batched(self._rows(capacity_line, capacity, count, lines)), " ", ".")

    def _rows(self, capacity_line: int, capacity: str, count: int | None, lines: Lines) -> Iterator[tuple[int, Row]]:
        yield capacity_line, ["capacity", capacity]
        yield capacity_line, list(self.columns)
        found = 0
        for number, words in lines:
            if len(words) != len(self.columns):
                raise bad_row(number, f"The line should hold a {' and a '.join(self.columns)}", self.code)
            found += 1
            yield number, words
        if count not in (None, found):
            message = f"The file announces {count} items, and has {found}. If it is a plain list, give it a header"
            raise bad_file(message, self.code)
