"""Exact solves of column generation's pricing problems, whose profits are LP duals, against CP-SAT per call."""

from functools import partial
from statistics import fmean

from benchmarks import report
from benchmarks.duals import pricing_problems
from benchmarks.hardware import cores
from benchmarks.instance import Instance, fault
from benchmarks.measure import timed
from benchmarks.options import Options
from benchmarks.peers import available
from benchmarks.peers.process import PeerProcess, new_process
from solver import Solution, solve

LIMIT = 1.0


def run(options: Options) -> None:
    if not available("highs", options) or not available("cpsat", options):
        return
    with new_process() as master:
        problems = master.apply(pricing_problems)
    calls = 2 if options.quick else 8
    rows, ratios, unproven = [], [], 0
    with PeerProcess("cpsat") as peer:
        for first in (0, len(problems) // 2, len(problems) - calls):
            batch = problems[first : first + calls]
            times, solutions = zip(*(timed(partial(solve, *one, epsilon=0), 0.025) for one in batch), strict=True)
            unproven += sum(solution.status != "optimal" for solution in solutions)
            theirs, workers, remark = min(_cpsat(peer, batch, solutions, workers) for workers in {1, cores()})
            ratios.append(theirs / fmean(times))
            figures = [report.duration(fmean(times)), report.duration(theirs), str(workers), report.figure(ratios[-1])]
            rows.append([f"{first + 1} to {first + calls} of {len(problems)}", *figures, remark])
    report.table(["Iterations", "Solver per call", "CP-SAT per call", "Its workers", "Ratio", "Its answers"], rows)
    report.at_most("calls that the solver leaves unproven", unproven, 0)
    report.at_least("times faster than CP-SAT, least", min(ratios), 50)


def _cpsat(
    peer: PeerProcess, batch: list[Instance], ours: tuple[Solution, ...], workers: int
) -> tuple[float, int, str]:
    """Mean seconds per call, the workers, and how the answers fare in exact arithmetic."""
    times, wrong, unproven = [], 0, 0
    for problem, solution in zip(batch, ours, strict=True):
        seconds, answer = peer.solve(problem, 0, LIMIT, workers=workers)
        times.append(seconds)
        unproven += not answer.proven
        wrong += fault(problem, answer.counts, solution, 0 if answer.proven else None) is not None
    return fmean(times), workers, f"{wrong} not exactly optimal, {unproven} at the {LIMIT:g} s limit"
