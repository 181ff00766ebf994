"""The options that come beside a file: those of the request, and those that say how to read."""

import codecs
from collections.abc import Iterable
from typing import Any, NamedTuple

from app.files.faults import bad_option
from app.files.layout import Layout, Option

MARKS = {"point": ".", "comma": ","}

READING_OPTIONS = (
    Option("decimal", "The decimal mark, `point` or `comma`, for a file whose numbers leave it open, as 1,234 does."),
    Option("encoding", "The encoding of a text file without a byte-order mark, such as `cp1250`. Default: detected."),
    Option("sheet", "The name of the sheet to read, for a workbook with several tables."),
    Option("ignore", "Columns to leave out, by header or by letter, with commas between them."),
)

_NO_FILE_ENCODINGS = {"idna", "punycode", "raw-unicode-escape", "undefined", "unicode-escape", "utf-7"}


class Options(NamedTuple):
    overrides: dict[str, object]  # fields of the request
    mark: str | None
    encoding: str | None
    sheet: str | None
    ignore: frozenset[str]


def read_options(layout: Layout[Any], given: Iterable[tuple[str, str]]) -> Options:
    known = [option.name for option in (*layout.options, *READING_OPTIONS)]
    repeatable = {option.name for option in layout.options if option.repeatable}
    texts: dict[str, list[str]] = {}
    for name, value in given:
        if name not in known:
            raise bad_option(name, f"Unknown parameter; the known ones are {', '.join(known)}", "extra_forbidden")
        if name in texts and name not in repeatable:
            raise bad_option(name, "Parameter should be given only once", "repeated")
        texts.setdefault(name, []).append(value)
    values = {name: written[0] for name, written in texts.items()}
    if values.get("decimal", "point") not in MARKS:
        raise bad_option("decimal", "Input should be 'point' or 'comma'", "literal_error")
    return Options(
        {option.target: _converted(option, texts[option.name]) for option in layout.options if option.name in texts},
        MARKS.get(values.get("decimal", "")),
        _encoding(values["encoding"]) if "encoding" in values else None,
        values.get("sheet"),
        frozenset(name.strip().casefold() for name in values.get("ignore", "").split(",")) - {""},
    )


def _converted(option: Option, texts: list[str]) -> object:
    try:
        entries = [option.convert(text) if option.convert else text for text in texts]
    except ValueError as error:
        raise bad_option(option.name, str(error), "value_error") from None
    return entries if option.repeatable else entries[0]


def _encoding(name: str) -> str:
    try:
        codec = codecs.lookup(name).name
        if codec not in _NO_FILE_ENCODINGS:
            "a".encode(codec)  # Refuses the codecs that are not for text, such as zlib.
            return codec
    except (LookupError, ValueError):
        pass
    raise bad_option("encoding", "Input should name a text encoding, such as utf-8 or cp1252", "unknown_encoding")
