"""PYAsUKP's .ukp format: a line `c: capacity`, then a size and a profit per line from `begin data` to `end data`."""

import re
from pathlib import Path

from benchmarks.instance import Instance


def read_file(path: Path) -> Instance:
    text = re.sub(r"#.*", "", path.read_text(errors="replace"))
    found = re.search(r"\bc:\s*(\d+).*?begin data([\d\s]*)end data", text, re.DOTALL)
    numbers = [int(word) for word in found[2].split()] if found else []
    if not found or not numbers or len(numbers) % 2:
        raise ValueError(f"{path} needs `c:`, and pairs of whole numbers between `begin data` and `end data`")
    return Instance(numbers[0::2], numbers[1::2], int(found[1]))


def read_folder(folder: Path) -> dict[str, Instance]:
    paths = sorted(folder.glob("*.ukp"))
    if not paths:
        raise ValueError(f"{folder} has no .ukp file")
    return {path.stem: read_file(path) for path in paths}
