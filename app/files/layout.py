"""What the files of one operation hold, and which options come beside them."""

from collections.abc import Callable, Mapping
from dataclasses import dataclass, field
from typing import Generic, Literal, NamedTuple

from app.files.grid import Grid
from app.files.text import Text
from app.operations.operation import Operation, RequestT
from app.settings import Settings


class Field(NamedTuple):
    """A field of an item, and the headers that its column may have, in lower case.

    Two columns for one field are refused, except for text: there the earlier of `headers` wins.
    """

    name: str
    headers: tuple[str, ...]
    kind: Literal["number", "text", "flag"] = "number"
    required: bool = True


class Option(NamedTuple):
    """A field of the request that is given as text beside the file: a query parameter, or a command-line option."""

    name: str
    description: str
    in_file: bool = False  # whether a row above the header may give it too, as a number
    # For a field that is no scalar. It raises `ValueError` with a message for the caller.
    convert: Callable[[str], object] | None = None
    repeatable: bool = False  # whether the field is a list, with an entry for each time that the option is given
    fills: str | None = None  # the field, if the option has another name
    aliases: tuple[str, ...] = ()  # further names for the row above the header
    template: str = "%s"  # the field as JSON, around the number in that row

    @property
    def target(self) -> str:
        return self.fills or self.name


@dataclass(frozen=True, slots=True)
class Layout(Generic[RequestT]):
    """How a file becomes a request of `operation`. The rows of its table are the request's `items`."""

    operation: Operation[RequestT]
    fields: tuple[Field, ...]
    options: tuple[Option, ...]
    # Headers that the operation cannot honour and a user would expect it to, each with the reason.
    refused: Mapping[str, str] = field(default_factory=dict)
    # Text formats that are no tables, by name. Each returns None for text that is not its own.
    formats: Mapping[str, Callable[[Text], Grid | None]] = field(default_factory=dict)
    # Whether `items` may be an object of columns, the quick form. An empty optional cell is then a null.
    columnar: bool = False
    max_items: Callable[[Settings], int] = lambda settings: settings.max_items


ID = Field("id", ("id", "name", "item", "label", "sku", "product", "part"), "text", required=False)
PART_ID = ID._replace(headers=(*ID.headers, "mark", "description"))
COUNT = Field(
    "count",
    ("count", "quantity", "qty", "demand", "pcs", "pieces", "copies", "amount", "anzahl", "menge"),
    required=False,
)

EPSILON = Option("epsilon", "The relative gap to prove, from 0 (a proven optimum) to below 1. Default: 0.001.")
TIME_LIMIT = Option("time_limit", "Seconds after which the answer is the best solution so far. Default: 10.")
PACKING_METHOD = Option("method", "`auto` (default) gives the best plan in the time; `afptas` is the scheme alone.")
