"""Rows that sum a table up, which would otherwise pass for items."""

import re
from collections.abc import Iterable, Sequence
from math import isclose

from app.files.grid import ColumnSum, Row

_WORDS = r"(?:grand |sub[ -]?)?totals?|sum|summe|gesamt|totale|totaal|somme|suma|average"
_LABEL = re.compile(rf"\n *+(?:{_WORDS})[ :]*+\n")


def has_label(cells: Sequence[str]) -> bool:
    return _LABEL.search("\n".join(("", *cells, "")).lower()) is not None


def has_sum_formula(cells: Row) -> bool:
    return ColumnSum in map(type, cells)


def adds_up(total: str, stretches: Iterable[Sequence[str]]) -> bool:
    """Whether a JSON number is the sum of the others, allowing for a spreadsheet that shows them rounded."""
    return isclose(float(total), sum(sum(map(float, filter(None, texts))) for texts in stretches), rel_tol=0.005)
