"""The items of a knapsack request: rows or columns on the wire, always columns afterwards."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from typing import Annotated, NotRequired

from pydantic import AliasChoices, ConfigDict, FailFast, Field, PlainValidator, TypeAdapter, with_config
from pydantic_core import PydanticCustomError
from typing_extensions import TypedDict

from app.errors import Location
from app.models.request import invalid
from app.models.scalars import Id, NonNegativeNumber, Number
from solver import Column

_SIZE_NAMES = AliasChoices("size", "weight")
_PROFIT_NAMES = AliasChoices("profit", "value")


@with_config(ConfigDict(extra="forbid"))
class ItemRow(TypedDict):
    """An item, of which any number of copies may be taken."""

    id: NotRequired[Annotated[Id, Field(description="Your own name for the item, echoed in the answer.")]]
    size: Annotated[
        NonNegativeNumber,
        Field(
            validation_alias=_SIZE_NAMES,
            description="The room that one copy takes; also accepted as `weight`. "
            "An item larger than the capacity is never chosen. Size 0 with a positive profit is refused as unbounded.",
        ),
    ]
    profit: Annotated[
        Number,
        Field(
            validation_alias=_PROFIT_NAMES,
            description="What one copy earns; also accepted as `value`. An item with profit ≤ 0 is never chosen.",
        ),
    ]


@with_config(ConfigDict(extra="forbid"))
class ItemColumns(TypedDict):
    """The items as lists of equal length: the quick form for many items."""

    id: NotRequired[Annotated[list[Id], FailFast(), Field(description="The id of each item.")]]
    size: Annotated[
        list[NonNegativeNumber],
        FailFast(),
        Field(validation_alias=_SIZE_NAMES, description="The size of each item; also accepted as `weight`."),
    ]
    profit: Annotated[
        list[Number],
        FailFast(),
        Field(validation_alias=_PROFIT_NAMES, description="The profit of each item; also accepted as `value`."),
    ]


@dataclass(slots=True)
class Items:
    """Validated items. The last three fields record how the caller wrote them, so that an error can point there."""

    sizes: Column
    profits: Column
    ids: Sequence[str | int | None] | None = None
    as_rows: bool = False
    size_name: str = "size"
    profit_name: str = "profit"

    def locate(self, name: str, index: int | None) -> Location:
        """The place, within `items`, of entry `index` of the column called `name`."""
        if index is None:
            return ()
        return (index, name) if self.as_rows else (name, index)


# A list stops at its first bad entry: a million of them would otherwise cost a million error objects.
_ROWS: TypeAdapter[list[ItemRow]] = TypeAdapter(Annotated[list[ItemRow], FailFast()])
_COLUMNS = TypeAdapter(ItemColumns)


def _read_items(value: object) -> Items:
    if isinstance(value, list):
        return _read_rows(value)
    if isinstance(value, dict):
        return _read_columns(value)
    if isinstance(value, Items):
        return value
    raise PydanticCustomError("items_type", "Input should be a list of items, or an object of columns")


def _read_rows(written: list[Mapping[str, object]]) -> Items:
    rows = _ROWS.validate_python(written)
    return Items(
        Column.of([row["size"] for row in rows], "sizes"),
        Column.of([row["profit"] for row in rows], "profits"),
        [row.get("id") for row in rows],
        True,
        *_names(written[0] if written else {}),
    )


def _read_columns(written: Mapping[str, object]) -> Items:
    columns = _COLUMNS.validate_python(written)
    sizes, profits, ids = columns["size"], columns["profit"], columns.get("id")
    size_name, profit_name = _names(written)
    for name, column in ((profit_name, profits), ("id", ids)):
        if column is not None and len(column) != len(sizes):
            message = f"Column should have as many entries as `{size_name}`: {len(sizes)}, not {len(column)}"
            raise invalid((name,), "column_length", message)
    return Items(Column.of(sizes, "sizes"), Column.of(profits, "profits"), ids, False, size_name, profit_name)


def _names(written: Mapping[str, object]) -> tuple[str, str]:
    return "weight" if "weight" in written else "size", "value" if "value" in written else "profit"


RowsOrColumns = Annotated[Items, PlainValidator(_read_items, json_schema_input_type=list[ItemRow] | ItemColumns)]
