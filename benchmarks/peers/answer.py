"""What every peer returns."""

from typing import NamedTuple

from benchmarks.instance import Counts


class Answer(NamedTuple):
    """Copies by item. `proven` is the peer's claim that they are within the gap it was given."""

    counts: Counts
    proven: bool = True
