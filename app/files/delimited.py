"""CSV and its relatives. The delimiter is the one under which the file has a header."""

import csv
import re
from collections.abc import Iterator
from itertools import islice
from typing import Any

from app.files.faults import bad_row
from app.files.grid import BATCH_ROWS, Batch, Grid, Row
from app.files.header import SEARCHED_ROWS, recognised
from app.files.layout import Layout
from app.files.text import Text

_DELIMITERS = ",;\t|"
_DECLARATION = re.compile(r'"?sep=([^\r\n"])"?[,;\t ]*[\r\n]', re.IGNORECASE)


def read_delimited(text: Text, layout: Layout[Any]) -> Grid:
    if declared := _DECLARATION.match(text.head):
        delimiter = declared[1]
    else:
        lines = [line[:4096] for line in islice(text.lines(), SEARCHED_ROWS)]
        delimiter = max(_DELIMITERS, key=lambda candidate: _best_header(lines, candidate, layout))
    # Where the comma is the decimal mark, spreadsheets separate with something else.
    return Grid(_batches(text, delimiter), delimiter, "." if delimiter == "," else None)


def _best_header(lines: list[str], delimiter: str, layout: Layout[Any]) -> int:
    rows = (next(csv.reader([line], delimiter=delimiter, skipinitialspace=True)) for line in lines)
    return max((len(recognised(row, layout)) for row in rows), default=0)


def _batches(text: Text, delimiter: str) -> Iterator[Batch]:
    reader = csv.reader(text.lines(), delimiter=delimiter, skipinitialspace=True, strict=True)
    first = 1
    while True:
        rows: list[Row] = []
        try:
            rows.extend(islice(reader, BATCH_ROWS))
        except csv.Error:
            message = 'A quoted cell does not end where it should, or a cell is too long. Inside quotes, write " as ""'
            raise bad_row(first + len(rows), message, "csv_invalid") from None
        if not rows:
            return
        yield Batch(range(first, first + len(rows)), rows)
        first += len(rows)
