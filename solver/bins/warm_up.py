"""Small orders that reach every kernel of bin packing."""

import numpy as np

from solver.bins import annealing
from solver.bins.greedy import completed
from solver.bins.order import scale
from solver.bins.pricing import BoundedPricer
from solver.bins.problem import Bin, read_problem
from solver.memory import DEFAULT_MEMORY_LIMIT
from solver.stop import Stop


def warm_up_bins() -> None:
    order = scale(read_problem([203, 106, 103, 94.5], [Bin(401)], [6, 6, 6, 12], 0, 0)).order
    annealing.improve(order, completed(order, []), np.random.default_rng(0), 1000, Stop())
    BoundedPricer(Stop(), DEFAULT_MEMORY_LIMIT)(order, order.sizes, [0])
