"""Requests from the files that people have. Nothing here depends on how the file arrived.

A file flows one way: bytes → grid of cells → table → the request as JSON → the operation's own request model.
"""

from typing import Any

from app.files.bins import BINS_FILE
from app.files.knapsack import KNAPSACK_FILE
from app.files.layout import Layout
from app.files.reading import Reading
from app.files.strip import STRIP_FILE

LAYOUTS: tuple[Layout[Any], ...] = (KNAPSACK_FILE, BINS_FILE, STRIP_FILE)

__all__ = ["BINS_FILE", "KNAPSACK_FILE", "LAYOUTS", "STRIP_FILE", "Layout", "Reading"]
