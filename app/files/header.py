"""Finding a table's header below whatever stands above it, and telling which column is which."""

import re
import unicodedata
from collections.abc import Iterator
from itertools import chain
from typing import Any, NamedTuple

from app.errors import InvalidRequest
from app.files.faults import Heading, bad_cell, bad_file, bad_row
from app.files.grid import Batch, Grid, Row
from app.files.layout import Field, Layout, Option

SEARCHED_ROWS = 200

_LONGEST_HEADER = 100
_UNITS = r"[mck]?m|k?g|lbs?|ft|in|m?l|pcs|units?|usd|eur|gbp|chf|[$€£¥%]"
_UNIT = re.compile(rf"\(.*?\)|\[.*?\]|(?:,|\bin)\s+\S{{1,6}}$|[ _/](?:{_UNITS})$")
_UNIT_CELL = re.compile(rf"\(\D+\)|\[\D+\]|-+|{_UNITS}", re.IGNORECASE)
_FILLER = re.compile(r"^(?:item|unit|product|part) | (?:each|per unit|per item)$")
_SETTING = re.compile(r"([^:=]{1,100})[:=](.+)")
_NUMBER_LIKE = re.compile(r"\s*[-+]?[\d.,]*\d\s*")


class Header(NamedTuple):
    number: int
    cells: Row
    above: list[tuple[int, Row]]
    below: Iterator[Batch]


def plain(header: str) -> str:
    """The header without its case, unit and punctuation: `Unit price [€]` is `price`."""
    if len(header) > _LONGEST_HEADER:
        return ""
    text = _UNIT.sub(" ", unicodedata.normalize("NFKC", header).casefold().strip())
    return _FILLER.sub("", " ".join(re.findall(r"[^\W_]+", text)))


def is_unit(cell: str) -> bool:
    return _UNIT_CELL.fullmatch(cell.strip()) is not None


def _rank(header: str, field: Field) -> int | None:
    name = plain(header)
    return next((rank for rank, known in enumerate(field.headers) if name in (known, known + "s")), None)


def recognised(row: Row, layout: Layout[Any]) -> set[Field]:
    names = {plain(cell) for cell in row if cell}
    return {field for field in layout.fields if any(names & {known, known + "s"} for known in field.headers)}


def find_header(grid: Grid, layout: Layout[Any]) -> Header | None:
    """The first row that names every required field."""
    required = {field for field in layout.fields if field.required}
    above: list[tuple[int, Row]] = []
    for numbers, rows in grid.batches:
        for index, row in enumerate(rows):
            if required <= recognised(row, layout):
                rest = Batch(numbers[index + 1 :], rows[index + 1 :])
                return Header(numbers[index], row, above, chain([rest], grid.batches))
            above.append((numbers[index], row))
            if len(above) >= SEARCHED_ROWS:
                return None
    return None


def no_header(layout: Layout[Any]) -> InvalidRequest:
    wanted = " and ".join(f"one for the {f.name} ({', '.join(f.headers)})" for f in layout.fields if f.required)
    message = (
        f"No header found. A row among the first {SEARCHED_ROWS} should name the columns: {wanted}. "
        "In a text file, commas, semicolons, tabs or bars separate them"
    )
    return bad_file(message, "header_missing")


def assign_columns(
    header: Header, layout: Layout[Any], ignore: frozenset[str]
) -> tuple[dict[Field, Heading], list[Heading]]:
    """The column of each field that has one, and the columns that are left over."""
    headings = [Heading(position, cell.strip()) for position, cell in enumerate(header.cells) if cell.strip()]
    by_letter = ignore - {heading.header.casefold() for heading in headings}
    headings = [h for h in headings if h.header.casefold() not in ignore and h.letter.casefold() not in by_letter]
    columns = {}
    for field in layout.fields:
        found = sorted((rank, heading) for heading in headings if (rank := _rank(heading.header, field)) is not None)
        if len(found) > 1 and (field.kind != "text" or found[0][0] == found[1][0]):
            message = f"Column {found[0][1]} gives the {field.name} too. Leave one out with the option `ignore`"
            raise bad_cell(header.number, found[1][1], message, "header_repeated")
        if found:
            columns[field] = found[0][1]
        elif field.required:
            raise bad_row(header.number, f"No column is left for the {field.name}", "header_missing")
    unused = [heading for heading in headings if heading not in columns.values()]
    for heading in unused:
        if reason := layout.refused.get(plain(heading.header)):
            message = f"{reason}. Delete the column, or leave it out with the option `ignore`"
            raise bad_cell(header.number, heading, message, "column_unsupported")
    return columns, unused


def settings_above(
    header: Header, layout: Layout[Any], columns: dict[Field, Heading], delimiter: str | None
) -> dict[Option, tuple[int, Heading, str]]:
    """The row, column and text of each option that stands above the header, as `capacity,11` or `Capacity: 11`."""
    names = {
        name.replace("_", " "): option
        for option in layout.options
        if option.in_file
        for name in (option.name, *option.aliases)
    }
    positions = [heading.position for field, heading in columns.items() if field.required]
    found = {}
    for number, row in header.above:
        filled = [(position, cell) for position, cell in enumerate(row) if cell.strip()]
        if filled and (joined := _SETTING.fullmatch(filled[0][1].strip())):
            filled[:1] = [(filled[0][0], joined[1]), (filled[0][0], joined[2])]
        if len(filled) > 1 and (option := names.get(plain(filled[0][1]))):
            # A second number is the rest of a decimal that a comma has split, or a detail that would be lost.
            second = len(filled) > 2 and _NUMBER_LIKE.match(filled[2][1][:_LONGEST_HEADER])
            if option in found or (second and (delimiter == "," or option.repeatable)):
                raise bad_row(number, f"The {option.name} should be given once, as one number", "repeated")
            found[option] = number, Heading(filled[1][0], filled[0][1].strip()), filled[1][1]
        elif all(at < len(row) and _NUMBER_LIKE.fullmatch(row[at][:_LONGEST_HEADER]) for at in positions):
            raise bad_row(number, f"This looks like an item, but the header is in row {header.number}", "above_header")
    return found
