"""Time and memory at ε = 0.001 as the number of items grows tenfold."""

from functools import partial

from benchmarks import report
from benchmarks.families import generate
from benchmarks.measure import peak_bytes, timed
from benchmarks.options import Options
from benchmarks.plots import plot_times
from solver import solve

FAMILIES = ("realistic_random", "breq", "near_ties", "loose_bound", "all_scales")


def run(options: Options) -> None:
    counts = (1000, 10_000) if options.quick else (1000, 10_000, 100_000, 1_000_000)
    low, high = counts[-2:]
    lines: dict[str, dict[float, float]] = {}
    rows, time_growth, memory_growth = [], [], []
    for family in FAMILIES:
        seconds = lines[family] = {}
        memory = {}
        for n in counts:
            call = partial(solve, *generate(family, n), epsilon=0.001)
            seconds[n], _ = timed(call, 0.5 if n >= 100_000 else 0.1)
            if n >= low:
                memory[n] = peak_bytes(call)
        time_growth.append(seconds[high] / seconds[low])
        memory_growth.append(memory[high] / memory[low])
        times = [report.duration(seconds[low]), report.duration(seconds[high]), report.figure(time_growth[-1])]
        rows.append([family, *times, *map(report.megabytes, memory.values()), report.figure(memory_growth[-1])])
    header = [f"Time, n = {low:,}", f"n = {high:,}", "Growth", f"Memory, n = {low:,}", f"n = {high:,}", "Growth"]
    report.table(["Family", *header], rows)
    report.at_most("largest growth of time", max(time_growth), 12)
    report.at_most("largest growth of memory", max(memory_growth), 12)
    plot_times(options.out / "time-items.svg", "n", lines)
