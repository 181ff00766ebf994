"""The files of a bin packing or cutting stock problem."""

from app.files.counted import CountedFormat
from app.files.layout import COUNT, EPSILON, PACKING_METHOD, PART_ID, TIME_LIMIT, Field, Layout, Option
from app.operations import BINS

_STOCK_PARTS = ("size", "cost", "count", "id")
_STOCK_ALIASES = ("stock length", "stock size", "bar length", "bin size", "capacity")

_BPP = CountedFormat(("size",), "bpplib_invalid")
_CSP = CountedFormat(("size", "count"), "bpplib_invalid")


def _read_stock(text: str) -> dict[str, str]:
    """The request model checks the numbers."""
    parts = [part.strip() for part in text.split(":", len(_STOCK_PARTS) - 1)]
    if not parts[0] or any("," in part for part in parts[: _STOCK_PARTS.index("id")]):
        raise ValueError("Input should be SIZE[:COST[:COUNT[:ID]]] with decimal points. Repeat it for each kind")
    return {name: part for name, part in zip(_STOCK_PARTS, parts, strict=False) if part}


BINS_FILE = Layout(
    BINS,
    fields=(
        Field("size", ("size", "length", "cut length", "piece length", "len", "weight", "länge")),
        COUNT,
        PART_ID,
    ),
    options=(
        Option(
            "stock",
            "A kind of stock, as `SIZE[:COST[:COUNT[:ID]]]`: `6000`, `6000:31.5`, `2200:0:1:offcut` or `6000::20`. "
            "Repeat it for each kind. Needed if the file has none.",
            in_file=True,
            convert=_read_stock,
            repeatable=True,
            fills="bins",
            aliases=_STOCK_ALIASES,
            template='[{"size":%s}]',
        ),
        Option("kerf", "The length lost between neighbouring pieces. Default: 0.", in_file=True),
        Option("trim", "The length taken off every bin first. Default: 0.", in_file=True),
        EPSILON,
        TIME_LIMIT,
        PACKING_METHOD,
    ),
    refused=dict.fromkeys(
        ("stock", *_STOCK_ALIASES, "kerf", "trim"),
        "The stock, the kerf and the trim are options, or rows above the header, and no columns",
    ),
    formats={"BPPLIB": lambda text: _BPP.read(text) or _CSP.read(text)},
    max_items=lambda settings: settings.max_pack_items,
)
