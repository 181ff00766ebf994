"""The first turn of `auto` for a small problem, as one kernel call.

Column generation sends thousands of problems with a few dozen items. Their search takes microseconds, so passing from
stage to stage in Python would be most of the cost. This strings the same kernels together without it.
"""

import numpy as np

from solver.jit import Floats, Ints, int64, kernel
from solver.knapsack.exact import branch_and_bound, full_table, step_off
from solver.knapsack.exact.core import item_losses, pack_keys, undominated
from solver.knapsack.exact.goal import Goal, allowances, cutoff_for, stretch_for
from solver.knapsack.exact.limbs import spread
from solver.knapsack.exact.tables import Tables
from solver.knapsack.incumbent import Outcome, plain_parts
from solver.knapsack.instance import NONE_LONG, ROUNDING, WORK_ROWS, scale_columns
from solver.knapsack.problem import Problem
from solver.numbers import Exact, join, total
from solver.numbers.column import leading_digits

MOST_ITEMS = 256
_BRANCH_STEPS = 3000
_TABLE_BYTES = 2**20  # for the step-off's ring, and again for its states
_SWEEP_WORK = 1_000_000
_BRANCHED, _TABULATED, _SWEPT, _UNFINISHED = range(4)
_METHODS = (branch_and_bound.BranchAndBound.name, full_table.NAME, step_off.StepOff.name)


def attempt(problem: Problem, epsilon: Exact, memory_limit: int) -> Outcome | None:
    """An outcome that proves ε, or None if the problem is too large or too hard for about a millisecond."""
    sizes, profits, capacity, usable = problem
    if len(usable) > MOST_ITEMS or sizes.long or profits.long or memory_limit < 2 * _TABLE_BYTES:
        return None
    ending, found, lead, unit_digits, unit_exponent = _attempt(
        sizes.digits,
        sizes.exponents,
        profits.digits,
        profits.exponents,
        usable,
        *leading_digits(capacity),
        stretch_for(epsilon) if epsilon else 1.0,
    )
    if ending == _UNFINISHED:
        return None
    counts = found.tolist()
    value = total([(copies, profits[item]) for item, copies in counts])
    bound = total([(1, value), (int(lead), join(int(unit_digits), int(unit_exponent)))]) if lead else value
    return Outcome(plain_parts(counts), value, bound, _METHODS[ending])


@kernel
def _sorted_positions(keys: Ints) -> Ints:
    """A stable insertion sort."""
    positions = np.empty(len(keys), np.int64)
    for position in range(len(keys)):
        place = position
        while place and keys[positions[place - 1]] > keys[position]:
            positions[place] = positions[place - 1]
            place -= 1
        positions[place] = position
    return positions


@kernel
def _ranked(keys: Floats) -> Ints:
    return _sorted_positions(pack_keys(keys)[0])


@kernel
def _attempt(
    size_digits: Ints,
    size_exponents: Ints,
    profit_digits: Ints,
    profit_exponents: Ints,
    usable: Ints,
    room: int,
    room_exponent: int,
    stretch: float,
) -> tuple[int, Ints, int, int, int]:
    """Return how it ended, the (item, copies) rows, by how many profit units the bound leads, and that unit."""
    space = np.empty((WORK_ROWS, len(usable)), np.int64)
    scaled = scale_columns(
        size_digits,
        size_exponents,
        profit_digits,
        profit_exponents,
        usable,
        room,
        room_exponent,
        int64(NONE_LONG),
        space,
    )
    if scaled.capacity < 0:
        return _UNFINISHED, np.empty((0, 2), np.int64), 0, 0, 0
    items = _sorted_positions(scaled.sizes)
    limbs = spread(scaled.profit_digits, scaled.profit_exponents, items, scaled.shift)
    core = undominated(scaled.capacity, scaled.rate, scaled.sizes, scaled.profits, limbs, items)
    tie, lead = allowances(scaled.rate, scaled.capacity, len(usable))
    ceiling = np.floor(core.rate * core.capacity * (1 + ROUNDING))
    # The bound is reported as its lead over a value of at least ceiling / 4, and that lead is uncertain by `tie`.
    goal = Goal(0.0, lead, ceiling, tie, max(1.0, min(stretch, 2.0) * (1 - 16 * tie / ceiling)), lead)
    tables, zero = Tables(np.full(1, np.inf), int64(62), np.zeros(1)), int64(0)

    order, walk = branch_and_bound.prepare(core, _ranked(branch_and_bound.shortfalls(core)), core.capacity, 0.0)
    depth, value, length = branch_and_bound.explore(core, order, walk, tables, goal, zero, 0.0, int64(_BRANCH_STEPS))
    ending, found = _BRANCHED, walk.found[:length]
    unproven = depth >= 0 and cutoff_for(goal, value) <= ceiling
    if unproven and full_table.is_cheap(core):
        ending, found = _TABULATED, full_table.optimum(core)
    elif unproven:
        if step_off.ring_bytes(core.sizes[-1]) > _TABLE_BYTES:
            return _UNFINISHED, found, 0, 0, 0
        # Where floats are inexact, the sweep finds the solution in hand again, and so compares it exactly.
        goal = Goal(value, cutoff_for(goal, value), ceiling, tie, goal.stretch, lead)
        steps = step_off.prepare(core, _ranked(item_losses(core)))
        memory, start = step_off.allocate(core, int64(_TABLE_BYTES)), step_off.Cursor(zero, zero, zero, 0.0)
        cursor, state = step_off.sweep(core, steps, memory, tables, goal, start, int64(_SWEEP_WORK))
        value = cursor.record
        if cursor.size <= cursor.horizon and cutoff_for(goal, value) <= ceiling:
            return _UNFINISHED, found, 0, 0, 0
        if state >= 0:
            ending, found = _SWEPT, step_off.trace(core, steps, memory.links, state)
    for row in range(len(found)):
        found[row, 0] = usable[core.items[found[row, 0]]]
    bound = min(ceiling, np.floor(value * goal.stretch))
    bound_lead = int(np.ceil(max(0.0, bound - value + tie))) if goal.stretch > 1 and ending != _TABULATED else 0
    return ending, found, bound_lead, scaled.profit_unit[0], scaled.profit_unit[1] + scaled.shift
