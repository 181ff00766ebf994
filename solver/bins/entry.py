"""`pack_bins`: check the input, run a method, and verify what it found."""

import math
import time
from collections.abc import Sequence
from contextlib import suppress
from typing import Literal

from solver.bins import afptas, auto
from solver.bins.answer import verified_patterns
from solver.bins.bounds import volume_certificate
from solver.bins.greedy import open_bins
from solver.bins.incumbent import Incumbent
from solver.bins.order import scale
from solver.bins.problem import Bin, read_problem
from solver.bins.result import CuttingPlan
from solver.errors import VerificationFailed
from solver.memory import DEFAULT_MEMORY_LIMIT
from solver.numbers import Number, Numbers
from solver.status import judge, read_packing_options, unproven
from solver.stop import Early, Interrupted, Progress, Stop

_WRITING_SECONDS = 8e-6  # for each item, pattern and entry of one, to build the answer and to write it out
_UNPLACED = "The search found no complete plan, and no proof that the stock is too short for one."


def pack_bins(
    sizes: Numbers,
    bins: Sequence[Bin],
    *,
    counts: Sequence[int] | None = None,
    kerf: Number = 0,
    trim: Number = 0,
    epsilon: Number = 0.001,
    method: Literal["auto", "afptas"] = "auto",
    stop: Stop | None = None,
    memory_limit: int = DEFAULT_MEMORY_LIMIT,
) -> CuttingPlan:
    """Cut counts[i] pieces of length sizes[i], by default one each, from the cheapest choice of `bins`.

    `kerf` is lost between neighbouring pieces, and `trim` once from each bin. The search ends when a bound proves that
    the cost is at most (1 + epsilon) times the optimum, when it stalls, or when `stop` is due. `method="afptas"` runs
    the asymptotic approximation scheme alone. Progress is reported for complete plans only.

    Raises `InvalidProblem` for input that has no answer.
    """
    started = time.perf_counter()
    tolerance, why_short = read_packing_options(epsilon, method)
    problem = read_problem(sizes, bins, counts, kerf, trim)
    order, kinds, relaxed = scale(problem)
    first = open_bins(order)
    entries = len(kinds) + sum(1 + len(cut.contents) for cut in first)
    stop = Early(stop or Stop(), _WRITING_SECONDS * entries)

    def report(cost: int, _: int) -> None:
        if stop.on_progress:
            stop.on_progress(Progress(problem.cost_as_written(cost), problem.cost_as_written(proofs.bound)))

    incumbent = Incumbent(order, tolerance, report)
    # Only bounds on sizes that were not rounded up hold for the problem.
    proofs = Incumbent(relaxed, tolerance) if relaxed else incumbent
    for holder in (proofs, incumbent):
        holder.accept(volume_certificate(holder.order))
    incumbent.offer(first, "greedy")
    with suppress(Interrupted):
        if relaxed and len(relaxed.sizes) and not incumbent.proven:
            auto.bound_only(proofs, stop, memory_limit)
        (auto if method == "auto" else afptas).search(incumbent, stop, memory_limit)

    patterns, unplaced = verified_patterns(problem, kinds, incumbent.cuts, incumbent.cost)
    if not unplaced and (proofs.insufficient or proofs.bound > incumbent.cost):
        raise VerificationFailed("the plan is better than its bound allows")
    cost, bound = problem.cost_as_written(incumbent.cost), 0 if unplaced else problem.cost_as_written(proofs.bound)
    status, gap, message = judge(cost, bound, tolerance, stop, why_short)
    if unplaced:
        status, message = unproven(stop, _UNPLACED)
    short = bool(unplaced) and proofs.insufficient
    return CuttingPlan(
        status="insufficient_stock" if short else status,
        cost=cost,
        bins_used=sum(pattern.copies for pattern in patterns),
        lower_bound=bound,
        gap=gap if math.isfinite(gap) else None,
        patterns=patterns,
        unplaced=unplaced,
        method=incumbent.method,
        seconds=time.perf_counter() - started,
        message=None if short else message,
    )
