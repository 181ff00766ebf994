"""What the command line hands to every section."""

from pathlib import Path
from typing import NamedTuple

from benchmarks.instance import Instance


class Options(NamedTuple):
    quick: bool
    files: dict[str, Instance]
    out: Path
    without: frozenset[str]
