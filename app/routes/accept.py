"""Choosing a media type by a request's `Accept` header."""

import re
from functools import lru_cache

_LONGEST_HEADER = 2048
_QUOTED = re.compile(r'"(?:[^"\\]|\\.)*+"')
_WEIGHT = re.compile(r"0?\.[0-9]+|0\.?|1(?:\.0*)?")


def preferred(accept: str, offered: tuple[str, ...]) -> int:
    """The position of the best of `offered`. The first is the default, which also serves where none is acceptable.

    The higher weight wins, then the more specific range, then the earlier range.
    """
    return _preferred(accept, offered) if len(accept) <= _LONGEST_HEADER else 0


@lru_cache(256)
def _preferred(accept: str, offered: tuple[str, ...]) -> int:
    ranges = [_read_range(text) for text in _QUOTED.sub("", accept).lower().split(",")]
    ranks = [_rank(media_type, ranges) for media_type in offered]
    return ranks.index(max(ranks))


def _read_range(text: str) -> tuple[str, float]:
    name, *parameters = (part.strip() for part in text.split(";"))
    weight = next((parameter[2:] for parameter in parameters if parameter.startswith("q=")), "1")
    return name, float(weight) if _WEIGHT.fullmatch(weight) else 0


def _rank(media_type: str, ranges: list[tuple[str, float]]) -> tuple[float, int, int]:
    """The most specific range that covers a type gives its weight."""
    for vagueness, covering in enumerate((media_type, f"{media_type.partition('/')[0]}/*", "*/*")):
        for position, (name, weight) in enumerate(ranges):
            if name == covering:
                return (weight, -vagueness, -position) if weight else (0, 0, 0)
    return 0, 0, 0
