"""Small log-log plots as SVG."""

from collections.abc import Mapping
from importlib.util import find_spec
from pathlib import Path

from benchmarks import report


def plot_times(path: Path, axis: str, lines: Mapping[str, Mapping[float, float]], *, falling: bool = False) -> None:
    """One line of seconds against `axis` for each label."""
    if not find_spec("matplotlib"):
        report.note(f"matplotlib is not installed: {path.name} is skipped.")
        return
    import matplotlib
    from matplotlib.figure import Figure

    # Text stays text, and ids and metadata are fixed, so that the file is small and changes only with the figures.
    with matplotlib.rc_context({"svg.fonttype": "none", "svg.hashsalt": "ukp", "font.size": 9}):
        figure = Figure(figsize=(6.4, 3.6), layout="constrained")
        axes = figure.subplots()
        for label, points in lines.items():
            axes.loglog(list(points), list(points.values()), marker="o", markersize=3, label=label)
        axes.set(xlabel=axis, ylabel="seconds")
        axes.xaxis.set_inverted(falling)
        axes.grid(alpha=0.3)
        figure.legend(loc="outside right upper", frameon=False)
        path.parent.mkdir(parents=True, exist_ok=True)
        figure.savefig(path, metadata={"Date": None, "Creator": None})
