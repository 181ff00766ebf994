"""HiGHS as a mixed-integer solver, with the model passed as arrays."""

import highspy
import numpy as np

from benchmarks.instance import Instance
from benchmarks.peers.answer import Answer


def solve(instance: Instance, epsilon: float, limit: float) -> Answer:
    sizes, n = np.array(instance.sizes, float), len(instance.sizes)
    items = np.arange(n, dtype=np.int32)
    model = highspy.Highs()
    model.setOptionValue("output_flag", False)
    model.setOptionValue("time_limit", float(limit))
    model.setOptionValue("mip_rel_gap", epsilon / (1 - epsilon))  # Its gap is relative to the value, not the bound.
    model.addVars(n, np.zeros(n), instance.capacity // sizes)
    model.changeColsCost(n, items, np.array(instance.profits, float))
    model.changeColsIntegrality(n, items, np.full(n, int(highspy.HighsVarType.kInteger), np.uint8))
    model.changeObjectiveSense(highspy.ObjSense.kMaximize)
    model.addRow(-highspy.kHighsInf, instance.capacity, n, items, sizes)
    model.run()
    solution = model.getSolution()
    rounded = map(round, solution.col_value if solution.value_valid else ())
    proven = model.getModelStatus() == highspy.HighsModelStatus.kOptimal
    return Answer({item: copies for item, copies in enumerate(rounded) if copies}, proven)
