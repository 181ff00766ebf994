"""A grid with a header as the JSON of a request, and the way back from a fault in that request to its cell."""

from collections.abc import Iterator, Sequence
from typing import Any

import orjson

from app.errors import Fault
from app.files.faults import Heading, bad_cell, bad_row, cell_fault
from app.files.flags import read_flag
from app.files.grid import Grid
from app.files.header import Header, assign_columns, settings_above
from app.files.layout import Field, Layout
from app.files.numbers import Cells, Numbers
from app.files.options import Options
from app.files.rows import Rows, Stretch
from app.files.totals import adds_up


class Table:
    """`body` is the request, and `notes` say what was left out of it."""

    def __init__(self, grid: Grid, header: Header, layout: Layout[Any], options: Options, max_items: int) -> None:
        self._columns, unused = assign_columns(header, layout, options.ignore)
        self.notes = [f"Columns not used: {', '.join(map(str, unused[:10]))}"] if unused else []
        above = settings_above(header, layout, self._columns, grid.delimiter)
        self._above = {
            option: Cells(column, [row], [text])
            for option, (row, column, text) in above.items()
            if option.target not in options.overrides
        }
        rows = Rows(header, self._columns, grid.delimiter, max_items)
        self._numbers = Numbers(self._number_cells(rows.stretches), options.mark, grid.usual_mark)
        stretches = rows.stretches
        for stretch in stretches:
            stretch.cells.update({field: self._as_json(stretch, field) for field in self._columns})
        self._settle_total(rows.total, stretches)
        self._rows = [stretch.rows for stretch in stretches]
        settings = [
            f'"{option.target}":{option.template % self._numbers.read(cells)[0]},'.encode()
            for option, cells in self._above.items()
        ]
        items = _columns_json(stretches, list(self._columns)) if layout.columnar else _rows_json(stretches)
        self.body = b"".join([b"{", *settings, b'"items":', *items, b"}"])

    def locate(self, fault: Fault) -> Fault | None:
        """The fault at its cell, if it is about one."""
        for option, cells in self._above.items():
            if fault.loc[:1] == (option.target,):
                return cell_fault(cells.rows[0], cells.column, fault.msg, fault.type)
        index = next((part for part in fault.loc if isinstance(part, int)), None)
        if fault.loc[:1] != ("items",) or index is None:
            return None
        for rows in self._rows:
            if index < len(rows):
                if column := next((heading for f, heading in self._columns.items() if f.name in fault.loc), None):
                    return cell_fault(rows[index], column, fault.msg, fault.type)
                return bad_row(rows[index], fault.msg, fault.type).faults[0]
            index -= len(rows)
        return None

    def _number_cells(self, stretches: list[Stretch]) -> Iterator[Cells]:
        for stretch in stretches:
            for field, column in self._columns.items():
                if field.kind == "number":
                    yield Cells(column, stretch.rows, stretch.cells[field])
        yield from self._above.values()

    def _as_json(self, stretch: Stretch, field: Field) -> tuple[str, ...]:
        """Numbers and flags as JSON, and text as itself. Empty cells stay empty."""
        cells = Cells(self._columns[field], stretch.rows, stretch.cells[field])
        if field.kind == "number":
            values = self._numbers.read(cells)
        elif field.kind == "flag":
            values = [_flag(row, cells.column, text) for row, text in zip(cells.rows, cells.texts, strict=True)]
        else:
            values = [text.strip("\0").strip() for text in cells.texts]
        if field.required and "" in values:
            message = f"The cell is empty. Fill in the {field.name}, or delete the row"
            raise bad_cell(cells.rows[values.index("")], cells.column, message, "missing")
        return tuple(values)

    def _settle_total(self, total: Stretch | None, stretches: list[Stretch]) -> None:
        if total is None:
            self._refuse_unnamed_total(stretches)
            return
        sums = {
            field: number
            for field, column in self._columns.items()
            if field.kind == "number"
            and (number := self._numbers.read(Cells(column, total.rows, total.cells[field]))[0])
        }
        if sums and not any(adds_up(sums[field], (s.cells[field] for s in stretches)) for field in sums):
            message = (
                "This looks like a total, but is not the sum of the rows. Delete it, or rename it if it is an item"
            )
            raise bad_row(total.rows[0], message, "totals_row")
        self.notes.append(f"Row {total.rows[0]} is a total, and was left out")

    def _refuse_unnamed_total(self, stretches: list[Stretch]) -> None:
        """A last row that is alone in having no name, and holds the sums of the others."""
        name = next((field for field in self._columns if field.kind == "text"), None)
        if name is None or sum(len(stretch.rows) for stretch in stretches) < 3 or stretches[-1].cells[name][-1]:
            return
        *earlier, last = stretches
        if sum(stretch.cells[name].count("") for stretch in stretches) == 1 and all(
            adds_up(last.cells[field][-1], [*(s.cells[field] for s in earlier), last.cells[field][:-1]])
            for field in self._columns
            if field.required and field.kind == "number"
        ):
            message = "This is the sum of the rows above. Delete it, or give it a name if it is an item"
            raise bad_row(last.rows[-1], message, "totals_row")


def _flag(row: int, column: Heading, text: str) -> str:
    try:
        return str(read_flag(text)).lower() if text.strip() else ""
    except ValueError as error:
        raise bad_cell(row, column, str(error), "bool_type") from None


def _columns_json(stretches: list[Stretch], fields: Sequence[Field]) -> Iterator[bytes]:
    """Takes the cells out of `stretches`, so that they are freed a few at a time."""
    for position, field in enumerate(fields):
        yield f'{"," if position else "{"}"{field.name}":['.encode()
        for index, stretch in enumerate(stretches):
            values = stretch.cells.pop(field)
            yield b"," if index else b""
            if field.kind == "text":
                yield orjson.dumps([value or None for value in values])[1:-1]
            else:
                yield ",".join(values if field.required else (value or "null" for value in values)).encode()
        yield b"]"
    yield b"}"


def _rows_json(stretches: list[Stretch]) -> Iterator[bytes]:
    yield b"["
    for index, stretch in enumerate(stretches):
        items = [
            {
                field.name: value if field.kind == "text" else orjson.Fragment(value)
                for field, value in zip(stretch.cells, values, strict=True)
                if value
            }
            for values in zip(*stretch.cells.values(), strict=True)
        ]
        stretch.cells.clear()
        yield (b"," if index else b"") + orjson.dumps(items)[1:-1]
    yield b"]"
