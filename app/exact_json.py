"""JSON in and out without a number passing through a binary float."""

import json
import re
from decimal import Decimal

import orjson

from app.scanning import document
from app.scanning.decoding import PIECE_BYTES, decode, read_decimal
from app.scanning.text import as_utf8, invalid_json
from app.settings import Settings

__all__ = ["dumps", "loads", "loads_utf8", "read_decimal"]

_PIECE = 2048  # entries of a list that one call writes while it holds the GIL
_STRING_OR_BRACKET = re.compile(rb'"(?:[^"\\]++|\\.)*+"?|([\[{])|([\]}])')


def loads(body: bytes, settings: Settings) -> object:
    """Read a JSON document whose numbers become `int` or `Decimal`. Raises `InvalidRequest`.

    The lists of a large document are `LazyList`s. Before the warm-up it is decoded whole, and no kernel is called.
    """
    return loads_utf8(as_utf8(body), settings)


def loads_utf8(text: bytes, settings: Settings) -> object:
    """`loads` for what `as_utf8` has returned."""
    if len(text) > PIECE_BYTES and document.compiled.is_set():
        return document.read_document(text, settings)
    try:
        value = decode(text.decode())
    except json.JSONDecodeError as error:
        raise invalid_json(f"{error.msg.removesuffix(' at')} at line {error.lineno}, column {error.colno}") from None
    except RecursionError:
        raise document.too_deep(text, _first_too_deep(text, settings.max_nesting), settings) from None
    if len(text) > 2 * settings.max_nesting and _is_deeper(value, settings.max_nesting):
        raise document.too_deep(text, _first_too_deep(text, settings.max_nesting), settings)
    return value


def _is_deeper(value: object, depth: int) -> bool:
    if not isinstance(value, list | dict):
        return False
    if depth == 0:
        return True
    for entry in value.values() if isinstance(value, dict) else value:
        if (type(entry) is dict or type(entry) is list) and _is_deeper(entry, depth - 1):
            return True
    return False


def _first_too_deep(text: bytes, depth: int) -> int:
    for token in _STRING_OR_BRACKET.finditer(text):
        depth += bool(token[2]) - bool(token[1])
        if depth < 0:
            return token.start()
    return 0


def dumps(value: object) -> bytes:
    """Write JSON in which each `Decimal` and each `int`, however long, is a number with all its digits."""
    if isinstance(value, dict) and any(type(entry) is list and len(entry) > _PIECE for entry in value.values()):
        value = {key: _in_pieces(entry) if type(entry) is list else entry for key, entry in value.items()}
    try:
        return orjson.dumps(value, default=_write_decimal)
    except orjson.JSONEncodeError:
        return orjson.dumps(_prewrite(value), default=_write_decimal)


def _in_pieces(entries: list[object]) -> orjson.Fragment:
    pieces = (dumps(entries[start : start + _PIECE])[1:-1] for start in range(0, len(entries), _PIECE))
    return orjson.Fragment(b"[%b]" % b",".join(pieces))


def _write_decimal(value: object) -> orjson.Fragment:
    if isinstance(value, Decimal):
        return orjson.Fragment(str(value))
    raise TypeError(f"{type(value).__name__} has no JSON form")


def _prewrite(value: object) -> object:
    """Let the standard library write what orjson refuses: integers beyond 64 bits, and lone surrogates."""
    if isinstance(value, dict):
        return {key: _prewrite(entry) for key, entry in value.items()}
    if isinstance(value, list | tuple):
        return [_prewrite(entry) for entry in value]
    if isinstance(value, int | str):
        return orjson.Fragment(json.dumps(value))
    return value
