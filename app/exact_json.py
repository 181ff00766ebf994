"""JSON in and out without a number passing through a binary float."""

import decimal
import json
from decimal import Decimal

import orjson

from app.errors import Fault, InvalidRequest
from app.settings import Settings

# Never rounds and never raises: an exponent that Decimal cannot hold gives a value that the request models refuse,
# so the error names its field.
read_decimal = decimal.Context(
    prec=decimal.MAX_PREC, Emin=decimal.MIN_EMIN, Emax=decimal.MAX_EMAX, traps=[]
).create_decimal

_DECODER = json.JSONDecoder(parse_float=read_decimal, parse_constant=Decimal)


def loads(body: bytes, settings: Settings) -> object:
    """Read a JSON document whose numbers become `int` or `Decimal`. Raises `InvalidRequest`."""
    try:
        return _DECODER.decode(body.decode(json.detect_encoding(body)))
    except json.JSONDecodeError as error:
        reason = f"{error.msg.removesuffix(' at')} at line {error.lineno}, column {error.colno}"
    except UnicodeDecodeError as error:
        reason = f"byte {error.start} is not valid {error.encoding.upper()}"
    except ValueError:
        reason = "an integer has too many digits"
    except RecursionError:
        reason = "it is nested too deeply"
    raise InvalidRequest(Fault((), f"Invalid JSON: {reason}", "json_invalid"))


def dumps(value: object) -> bytes:
    """Write JSON in which each `Decimal` and each `int`, however long, is a number with all its digits."""
    try:
        return orjson.dumps(value, default=_write_decimal)
    except orjson.JSONEncodeError:
        return orjson.dumps(_prewrite(value), default=_write_decimal)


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
