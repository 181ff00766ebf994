"""Numbers and ids, as every request reads them."""

import re
from decimal import Decimal
from typing import Annotated, Any

from pydantic import PlainValidator, WithJsonSchema
from pydantic_core import PydanticCustomError

from app.exact_json import read_decimal

# Exact arithmetic takes time and memory in proportion to digits plus exponent, so both are bounded.
MAX_DIGITS = 100
MAX_EXPONENT = 400

_INTEGER_LIMIT = 10**MAX_DIGITS
_QUOTED = re.compile(r"[+-]?(?:[0-9]+(?:\.[0-9]*)?|\.[0-9]+)(?:[eE][+-]?[0-9]+)?")


def read_number(value: object) -> int | Decimal:
    """The number as the caller wrote it, bare or quoted."""
    if type(value) is int:
        if abs(value) < _INTEGER_LIMIT:
            return value
        raise _too_many_digits()
    if isinstance(value, str) and _QUOTED.fullmatch(value):
        value = read_decimal(value)
    if not isinstance(value, Decimal):
        raise PydanticCustomError("number_type", 'Input should be a number, such as 12, 0.5 or "0.5"')
    if not value.is_finite():
        raise PydanticCustomError("finite_number", "Input should be a finite number")
    if abs(value.adjusted()) > MAX_EXPONENT:
        raise PydanticCustomError("number_range", f"Number should have a decimal exponent within ±{MAX_EXPONENT}")
    # The text is never shorter than the digits, and is several times quicker to get.
    if len(str(value)) > MAX_DIGITS and len(value.as_tuple().digits) > MAX_DIGITS:
        raise _too_many_digits()
    return value


def number_schema(**bounds: int) -> WithJsonSchema:
    """The JSON schema of a bare or quoted number, with `bounds` such as `minimum=0`."""
    forms: list[dict[str, Any]] = [{"type": "number", **bounds}, {"type": "string", "pattern": f"^{_QUOTED.pattern}$"}]
    return WithJsonSchema({"anyOf": forms})


def _too_many_digits() -> PydanticCustomError:
    return PydanticCustomError("number_digits", f"Number should have at most {MAX_DIGITS} digits")


def _read_id(value: object) -> str | int | None:
    # Not pydantic's own `str`, which refuses the lone surrogates that JSON allows.
    if value is None or type(value) is str or type(value) is int:
        return value
    raise PydanticCustomError("id_type", "Input should be a string or an integer")


Number = Annotated[int | Decimal, PlainValidator(read_number), number_schema()]
NonNegativeNumber = Annotated[Number, number_schema(minimum=0)]
"""The sign is documented here and checked by the solver."""

Id = Annotated[str | int | None, PlainValidator(_read_id, json_schema_input_type=str | int | None)]
