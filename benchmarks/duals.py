"""The pricing problems of a real column-generation run on a cutting-stock order."""

import numpy as np

from benchmarks.instance import Instance
from solver import solve

ITEMS = 50
STOCK_LENGTH = 10_000


def pricing_problems() -> list[Instance]:
    """One instance per iteration, until no pattern improves the master LP. Needs highspy."""
    import highspy

    rng = np.random.default_rng(1)
    sizes = (500 + rng.choice(3500, ITEMS, replace=False)).tolist()
    master = highspy.Highs()
    master.setOptionValue("output_flag", False)
    for demand in rng.integers(1, 100, ITEMS).tolist():
        master.addRow(demand, highspy.kHighsInf, 0, np.empty(0, np.int32), np.empty(0))

    def add_pattern(counts: dict[int, int]) -> None:
        rows, copies = np.array(list(counts), np.int32), np.array(list(counts.values()), float)
        master.addCol(1, 0, highspy.kHighsInf, len(counts), rows, copies)

    for item, size in enumerate(sizes):
        add_pattern({item: STOCK_LENGTH // size})
    problems = []
    while True:
        master.run()
        problems.append(Instance(sizes, list(master.getSolution().row_dual), STOCK_LENGTH))
        pattern = solve(*problems[-1], epsilon=0)
        if pattern.profit <= 1 + 1e-6:  # Above the LP's tolerance, so that no pattern is offered twice.
            return problems
        add_pattern({choice.item: choice.copies for choice in pattern.items})
