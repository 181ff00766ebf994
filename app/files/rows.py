"""The rows below a header as columns of cells, without the rows that are no items."""

from collections.abc import Sequence
from itertools import compress
from typing import NamedTuple

from app.files.faults import Heading, bad_row
from app.files.grid import Batch, Row
from app.files.header import Header, is_unit
from app.files.layout import Field
from app.files.totals import has_label, has_sum_formula


class Stretch(NamedTuple):
    """Some rows of a table. Tuples of text cost the garbage collector nothing, however many there are."""

    rows: Sequence[int]
    cells: dict[Field, tuple[str, ...]]


class Rows:
    """Collects `stretches`. A last row that calls itself a total is kept apart, in `total`."""

    def __init__(self, header: Header, columns: dict[Field, Heading], delimiter: str | None, max_items: int) -> None:
        self.stretches: list[Stretch] = []
        self.total: Stretch | None = None
        self._columns = columns
        self._delimiter = delimiter
        self._max_items = max_items
        self._count = 0
        self._header = header.cells
        self._units_row = header.number + 1
        named = [position for position, cell in enumerate(header.cells) if cell.strip()]
        self._width = named[-1] + 1 if delimiter == "," else len(header.cells)
        self._required = [heading.position for field, heading in columns.items() if field.required]
        self._numeric = [heading.position for field, heading in columns.items() if field.kind == "number"]
        texts = {heading.position for field, heading in columns.items() if field.kind == "text"}
        self._labels = sorted(({0, named[0]} | texts) - set(self._numeric))
        self._usual_length: int | None = None
        for batch in header.below:
            self._add(batch)

    def _add(self, batch: Batch) -> None:
        numbers, rows = batch
        if not all(filled := list(map(any, rows))):
            numbers, rows = tuple(compress(numbers, filled)), list(compress(rows, filled))
        columns = list(zip(*rows, strict=True)) if set(map(len, rows)) == {self._width} else None
        if columns is None or not self.stretches or not self._only_items(columns):
            kept = [(n, item) for n, row in zip(numbers, rows, strict=True) if (item := self._item(n, row))]
            if not kept:
                return
            numbers, columns = tuple(n for n, _ in kept), list(zip(*(row for _, row in kept), strict=True))
        if self._count + len(numbers) > self._max_items:
            message = f"A file should have at most {self._max_items} items"
            raise bad_row(numbers[self._max_items - self._count], message, "too_long")
        self._count += len(numbers)
        self.stretches.append(self._stretch(numbers, columns))

    def _stretch(self, numbers: Sequence[int], columns: Sequence[tuple[str, ...]]) -> Stretch:
        return Stretch(numbers, {field: columns[heading.position] for field, heading in self._columns.items()})

    def _only_items(self, columns: list[tuple[str, ...]]) -> bool:
        return (
            self.total is None
            and self._delimiter is not None
            and all(all(map(str.strip, columns[position])) for position in self._required)
            and not any(has_label(columns[position]) for position in self._labels)
            and "#" not in "".join(columns[self._required[0]])
            and self._header[self._required[0]] not in columns[self._required[0]]
        )

    def _item(self, number: int, row: Row) -> Row | None:
        """The row, cut or padded to the header's width, if it is an item."""
        if not "".join(row).strip() or row == self._header:
            return None
        cells = [*row[: self._width], *[""] * (self._width - len(row))]
        if self._delimiter is None:
            if not "".join(cells).strip():
                return None
        elif self._is_comment(cells):
            return None
        elif len(row) > self._width or self._usual_length is None:
            self._check_length(number, row)
        if number == self._units_row and self._holds_units(cells):
            return None
        if self.total:
            message = "This looks like a total, and more rows follow. Delete it, or rename it if it is an item"
            raise bad_row(self.total.rows[0], message, "totals_row")
        if has_label([cells[at] for at in self._labels]) or has_sum_formula([cells[at] for at in self._numeric]):
            self.total = self._stretch([number], [(cell,) for cell in cells])
            return None
        return cells

    def _holds_units(self, cells: Row) -> bool:
        filled = [cells[at] for at in self._numeric if cells[at].strip()]
        return bool(filled) and all(map(is_unit, filled))

    def _is_comment(self, cells: Row) -> bool:
        """`#12` may be an id and `#N/A` an error, so a comment has no digit where the numbers belong."""
        if not cells[0].startswith("#"):
            return False
        return not any(character.isdigit() for at in self._required if at for character in cells[at])

    def _check_length(self, number: int, row: Row) -> None:
        self._usual_length = self._usual_length or len(row)
        # An empty last cell hides a shift, unless that cell is one that cannot be empty.
        shifted = len(row) > max(self._usual_length, self._width) and self._width - 1 not in self._required
        if "".join(row[self._width :]).strip() or shifted:
            message = (
                f"There are {len(row)} cells, and the header has {self._width}. "
                f"Put quotes around a name or a number that contains {self._delimiter!r}"
            )
            raise bad_row(number, message, "row_length")
