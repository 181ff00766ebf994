"""The files of a knapsack problem."""

from app.files.layout import EPSILON, ID, TIME_LIMIT, Field, Layout, Option
from app.files.ukp import SUKP, read_ukp
from app.operations import KNAPSACK

_LIMITS = ("count", "quantity", "qty", "stock", "in stock", "available", "copies", "limit", "max", "maximum", "demand")

KNAPSACK_FILE = Layout(
    KNAPSACK,
    fields=(
        Field("size", ("size", "weight", "length", "volume")),
        Field("profit", ("profit", "value", "price")),
        ID,
    ),
    options=(
        Option("capacity", "The room in the knapsack. Needed if the file has none and a size exceeds 1.", in_file=True),
        EPSILON,
        TIME_LIMIT,
        Option("method", "`auto` (default) takes the fastest way to a proof; `fptas` is one pass of the scheme."),
    ),
    refused={
        **dict.fromkeys(_LIMITS, "The solver takes any number of copies of an item, so this column would not limit it"),
        "capacity": "The capacity is an option, or a row above the header, and no column",
    },
    formats={".ukp": read_ukp, ".sukp": SUKP.read},
    columnar=True,
)
