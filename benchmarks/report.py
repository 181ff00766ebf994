"""Markdown on standard output: tables, notes and verdicts."""

from collections.abc import Iterable, Sequence


def note(text: str) -> None:
    print(text, end="\n\n", flush=True)


def table(header: Sequence[str], rows: Iterable[Sequence[str]]) -> None:
    note("\n".join(f"| {' | '.join(row)} |" for row in (header, ["---"] * len(header), *rows)))


def figure(value: float) -> str:
    return f"{value:,.0f}" if value >= 100 else f"{value:.3g}"


def duration(seconds: float) -> str:
    if seconds < 1e-3:
        return f"{figure(seconds * 1e6)} µs"
    return f"{figure(seconds * 1e3)} ms" if seconds < 1 else f"{figure(seconds)} s"


def megabytes(count: float) -> str:
    return f"{figure(count / 1e6)} MB"


def at_least(what: str, value: float, target: float) -> None:
    _verdict(f"{what}: {figure(value)} (target: at least {target:g})", value >= target)


def at_most(what: str, value: float, target: float) -> None:
    _verdict(f"{what}: {figure(value)} (target: at most {target:g})", value <= target)


def _verdict(text: str, met: bool) -> None:
    note(f"**{'Met' if met else 'Missed'}**, {text}.")
