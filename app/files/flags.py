"""Yes and no, as cells and options write them."""

from app.files.faults import shown

_FLAGS = dict.fromkeys(("true", "yes", "y", "x", "1"), True) | dict.fromkeys(("false", "no", "n", "0"), False)


def read_flag(text: str) -> bool:
    """Raises `ValueError` with a message for the caller."""
    if (flag := _FLAGS.get(text.strip().casefold())) is None:
        raise ValueError(f"{shown(text)} should be yes or no")
    return flag
