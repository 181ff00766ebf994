"""The files of a strip packing problem."""

from app.files.flags import read_flag
from app.files.layout import COUNT, EPSILON, PACKING_METHOD, PART_ID, TIME_LIMIT, Field, Layout, Option
from app.operations import STRIP

_WIDTH_ALIASES = ("strip width", "roll width", "sheet width")
_SPACING_ALIASES = ("gap", "kerf")

STRIP_FILE = Layout(
    STRIP,
    fields=(
        Field("width", ("width", "w", "breite")),
        Field("height", ("height", "h", "length", "len", "höhe", "länge")),
        COUNT,
        Field("rotate", ("rotate", "rotation", "rotatable", "can rotate", "turn", "drehbar"), "flag", required=False),
        PART_ID,
    ),
    options=(
        Option("width", "The width of the strip. Needed if the file has none.", in_file=True, aliases=_WIDTH_ALIASES),
        Option("spacing", "The room kept between rectangles. Default: 0.", in_file=True, aliases=_SPACING_ALIASES),
        Option(
            "rotate",
            "`yes` or `true` allows a quarter turn of all items that do not say otherwise. Default: no.",
            convert=read_flag,
        ),
        EPSILON,
        TIME_LIMIT,
        PACKING_METHOD,
    ),
    refused=dict.fromkeys(
        (*_WIDTH_ALIASES, "spacing", *_SPACING_ALIASES),
        "The strip's width and the spacing are options, or rows above the header, and no columns",
    ),
    max_items=lambda settings: settings.max_pack_items,
)
