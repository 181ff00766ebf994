import random

import numpy as np
import pytest

from solver import Stop
from solver.knapsack.fptas.convolution import add_pairs
from solver.knapsack.fptas.front import ABSENT, Front
from solver.stop import Interrupted
from tests import naive


def random_front(rng, span):
    cells = sorted(rng.sample(range(50, 50 + span), min(span, rng.choice([1, 3, 40, 300]))))
    return Front(np.array(cells, np.int32), np.array(sorted(rng.sample(range(1, 10**6), len(cells)))))


@pytest.mark.parametrize("seed", range(60))
def test_dense_and_sparse_fronts_give_the_smallest_pair_of_each_cell(seed):
    rng = random.Random(seed)
    left = random_front(rng, rng.choice([5, 300, 3000, 9000]))
    right = left if seed % 3 == 0 else random_front(rng, rng.choice([5, 300, 3000]))
    capacity, table = rng.randrange(2 * 10**6), np.full(18_000, ABSENT)
    add_pairs(table, 100, left, right, capacity, Stop())
    members = [list(zip(front.cells.tolist(), front.sizes.tolist(), strict=True)) for front in (left, right)]
    found = {100 + index: size for index, size in enumerate(table.tolist()) if size <= capacity}
    assert found == naive.smallest_per_cell(naive.joined(*members, capacity))


def test_a_due_stop_interrupts():
    front = random_front(random.Random(0), 300)
    with pytest.raises(Interrupted):
        add_pairs(np.full(600, ABSENT), 100, front, front, 10**6, Stop(0))
