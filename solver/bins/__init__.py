"""Bin packing, cutting stock and variable-sized bins, by column generation. See docs/bins.md."""

from solver.bins.entry import pack_bins
from solver.bins.problem import Bin
from solver.bins.result import CuttingPlan, Pattern, Pieces

__all__ = ["Bin", "CuttingPlan", "Pattern", "Pieces", "pack_bins"]
