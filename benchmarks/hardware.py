"""The machine and the versions behind a run."""

import os
import platform
import re
from contextlib import suppress
from importlib import metadata
from pathlib import Path


def cores() -> int:
    return len(os.sched_getaffinity(0)) if hasattr(os, "sched_getaffinity") else os.cpu_count() or 1


def describe() -> str:
    processor = platform.processor() or platform.machine()
    with suppress(OSError):
        if model := re.search(r"model name\s*: (.*)", Path("/proc/cpuinfo").read_text()):
            processor = model[1]
    memory = os.sysconf("SC_PAGE_SIZE") * os.sysconf("SC_PHYS_PAGES") / 2**30
    versions = [f"Python {platform.python_version()}"]
    for package in ("numpy", "numba", "fastapi", "uvicorn", "ortools", "highspy"):
        with suppress(metadata.PackageNotFoundError):
            versions.append(f"{package} {metadata.version(package)}")
    return f"Hardware: {processor}, {cores()} cores, {memory:.0f} GiB, {platform.system()}. {', '.join(versions)}."
