"""Any file as the JSON of a request. The content tells the format, and no kernel is called."""

import re
from collections.abc import Callable
from typing import Any, NamedTuple

from app.errors import Fault
from app.files.delimited import read_delimited
from app.files.faults import bad_file, bad_option, shown
from app.files.grid import Grid
from app.files.header import Header, find_header, no_header
from app.files.layout import Layout
from app.files.options import Options
from app.files.table import Table
from app.files.text import Text, decode
from app.settings import Settings

_ZIP = b"PK\x03\x04"
_JSON = re.compile(r"\s*+(?:/[/*].*+\s*+)*+(?:\{|\[\s*+[\[{\]])")
_UNREAD = {
    b"\xd0\xcf\x11\xe0": "an xls workbook, or one with a password",
    b"%PDF-": "a PDF document",
    b"\x1f\x8b": "compressed with gzip",
}


class Document(NamedTuple):
    body: bytes
    notes: list[str]  # what the reader assumed or left out
    locate: Callable[[Fault], Fault | None] | None = None  # None for JSON, whose own paths locate a fault


def is_json(data: bytes) -> bool:
    """Whether the file starts like JSON, in whatever encoding."""
    return _JSON.match(data[:4096].replace(b"\0", b"").lstrip(b"\xef\xbb\xbf\xff\xfe").decode("latin-1")) is not None


def read_document(data: bytes, layout: Layout[Any], options: Options, settings: Settings) -> Document:
    for start, kind in _UNREAD.items():
        if data.startswith(start):
            raise bad_file(f"The file is {kind}. Save it as xlsx or CSV", "format_unsupported")
    if data.startswith(_ZIP):
        grid, header, notes = _choose_sheet(data, layout, options, settings)
    else:
        if options.sheet is not None:
            raise bad_option("sheet", "The file is no workbook, and has no sheets", "unknown_sheet")
        text = decode(data, options.encoding).unfenced()
        notes = [f"The text was read as {text.guessed}; if names look wrong, set `encoding`"] if text.guessed else []
        if _JSON.match(text.head):
            return Document(b"".join(piece.encode() for piece in text.pieces), notes)
        grid, header = _text_table(text, layout)
    table = Table(grid, header, layout, options, layout.max_items(settings))
    return Document(table.body, notes + table.notes, table.locate)


def _text_table(text: Text, layout: Layout[Any]) -> tuple[Grid, Header]:
    if not any(piece.strip() for piece in text.pieces):
        raise bad_file("The file is empty", "missing")
    grid = next(filter(None, (read(text) for read in layout.formats.values())), None) or read_delimited(text, layout)
    if not (header := find_header(grid, layout)):
        raise no_header(layout)
    return grid, header


def _choose_sheet(
    data: bytes, layout: Layout[Any], options: Options, settings: Settings
) -> tuple[Grid, Header, list[str]]:
    from app.files.workbook import read_sheets  # Imported late: openpyxl is slow to load.

    sheets = read_sheets(data, options.sheet, settings.max_unpacked_size)
    tables = []
    for name, grid in sheets.items():
        if header := find_header(grid, layout):
            tables.append((name, grid, header))
        if len(tables) > 1:
            message = f"Sheets {shown(tables[0][0])} and {shown(name)} both hold a table. Choose one by its name"
            raise bad_option("sheet", message, "missing")
    if not tables:
        raise no_header(layout)
    name, grid, found = tables[0]
    return grid, found, [f"Sheet {shown(name)} was read"] if len(sheets) > 1 else []
