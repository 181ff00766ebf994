"""The peers written here, against the naive dynamic program."""

import random

import pytest

from benchmarks.instance import Instance
from benchmarks.peers import lawler, step_off
from tests import naive


def instances():
    rng = random.Random(1)
    for _ in range(300):
        capacity = rng.randrange(1, 1200)
        top, spread = rng.choice([8, capacity // 8 + 3, capacity + 20]), rng.choice([0, 0.02, 0.5])
        sizes = [rng.randrange(max(1, top // rng.choice([3, 100])), top) for _ in range(rng.randrange(1, 12))]
        yield Instance(sizes, [int(size * 50 * (1 - spread * rng.random())) for size in sizes], capacity)


def value(instance, answer):
    assert all(copies > 0 for copies in answer.counts.values())
    assert sum(instance.sizes[item] * copies for item, copies in answer.counts.items()) <= instance.capacity
    return sum(instance.profits[item] * copies for item, copies in answer.counts.items())


def test_the_step_off_finds_the_optimum():
    for instance in instances():
        assert value(instance, step_off.solve(instance, 0, 1)) == naive.optimum(*instance)


@pytest.mark.parametrize("epsilon", [0.5, 0.1, 0.01])
def test_lawler_is_within_epsilon(epsilon):
    for instance in instances():
        assert value(instance, lawler.solve(instance, epsilon, 1)) >= (1 - epsilon) * naive.optimum(*instance)


def test_the_step_off_has_no_table_for_huge_capacities_or_profits():
    assert step_off.table_fits(Instance([3], [4], 11))
    assert not step_off.table_fits(Instance([3], [4], 10**12))
    assert not step_off.table_fits(Instance([3], [2**61], 11))
