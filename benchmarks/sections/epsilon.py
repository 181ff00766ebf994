"""Time and memory of one pass of the scheme as ε halves, beside Lawler's scheme."""

from functools import partial
from itertools import pairwise

from benchmarks import report
from benchmarks.families import generate
from benchmarks.instance import Instance, fault
from benchmarks.measure import peak_bytes, timed
from benchmarks.options import Options
from benchmarks.peers import available, lawler
from benchmarks.plots import plot_times
from solver import solve

FAMILIES = ("all_scales", "realistic_random")
LAWLER_SECONDS = 1.0  # The next ε takes up to 8 times as long, so Lawler's column ends after a run this slow.

Series = dict[float, float]


def run(options: Options) -> None:
    epsilons = [0.064 / 2**halvings for halvings in range(4 if options.quick else 8)]
    with_lawler = available("lawler", options)
    lines: dict[str, Series] = {}
    for family in FAMILIES:
        report.note(f"### {family}, n = 10,000")
        ours, theirs = _measure(generate(family), epsilons, with_lawler)
        lines[f"fptas, {family}"] = ours
        if theirs:
            lines[f"Lawler, {family}"] = theirs
            behind = min((epsilon for epsilon in theirs if theirs[epsilon] <= ours[epsilon]), default=1)
            ahead = max((epsilon for epsilon in theirs if epsilon < behind), default=None)
            report.note(
                f"`fptas` is faster than Lawler from ε = {ahead:g} down."
                if ahead
                else f"Lawler is still faster at ε = {behind:g}, the last one measured."
            )
    plot_times(options.out / "time-epsilon.svg", "ε", lines, falling=True)


def _measure(instance: Instance, epsilons: list[float], with_lawler: bool) -> tuple[Series, Series]:
    """Print one instance's table and verdicts; return the seconds of `fptas` and of Lawler."""
    ours: Series = {}
    theirs: Series = {}
    memory: Series = {}
    rows = []
    if with_lawler:
        lawler.solve(instance, epsilons[0], 0)  # Compiles it.
    for epsilon in epsilons:
        scheme = partial(solve, *instance, epsilon=epsilon, method="fptas")
        ours[epsilon], solution = timed(scheme)
        memory[epsilon] = peak_bytes(scheme)
        row = [f"{epsilon:g}", report.duration(ours[epsilon]), _last_growth(ours)]
        row += [report.megabytes(memory[epsilon]), _last_growth(memory)]
        if with_lawler and max(theirs.values(), default=0) < LAWLER_SECONDS:
            peer = partial(lawler.solve, instance, epsilon, 0)
            theirs[epsilon], answer = timed(peer)
            wrong = fault(instance, answer.counts, solution, epsilon)
            row.append(report.duration(theirs[epsilon]) + (f" (wrong: {wrong})" if wrong else ""))
            row.append(report.megabytes(peak_bytes(peer)))
        else:
            row += ["not run", ""]
        rows.append(row)
    report.table(["ε", "`fptas`", "Growth", "Memory", "Growth", "Lawler", "Memory"], rows)
    report.at_most("largest growth of time", max(_growth(ours)), 5)
    report.at_most("largest growth of memory", max(_growth(memory)), 2.5)
    return ours, theirs


def _growth(series: Series) -> list[float]:
    return [after / before for before, after in pairwise(series.values())]


def _last_growth(series: Series) -> str:
    return report.figure(_growth(series)[-1]) if len(series) > 1 else ""
