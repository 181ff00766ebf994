"""`ukp strip`: rectangles from a file, packed into a strip."""

from app.cli.runner import FileCommand
from app.cli.summary import label, summary
from app.cli.terminal import number, percent, table
from app.files import STRIP_FILE
from app.models.strip_request import StripRequest
from app.operations import Answer
from solver.knapsack.warm_up import warm_up_knapsack
from solver.strip.warm_up import warm_up_strip


def _warm_up(request: StripRequest) -> None:
    warm_up_strip()
    if request.method == "afptas":
        warm_up_knapsack()


def _report(answer: Answer) -> list[str]:
    figures = [
        ("Height", number(answer["height"])),
        ("Lower bound", number(answer["lower_bound"])),
        ("Gap", percent(answer["gap"])),
    ]
    return [*_placements(answer["placements"]), "", *summary(answer, *figures)]


def _placements(placements: list[Answer]) -> list[str]:
    if not placements:
        return ["Nothing is placed."]
    return table([("Item", "X", "Y", "Width", "Height", "Turned"), *map(_row, placements)], "<>>>><")


def _row(placed: Answer) -> tuple[str, ...]:
    lengths = (number(placed[name]) for name in ("x", "y", "width", "height"))
    return label(placed), *lengths, "yes" if placed["rotated"] else "no"


STRIP = FileCommand("strip", STRIP_FILE, _warm_up, _report)
