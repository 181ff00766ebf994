"""`ukp solve`: a knapsack problem from a file."""

from app.cli.runner import FileCommand
from app.cli.summary import label, summary
from app.cli.terminal import number, percent, table
from app.files import KNAPSACK_FILE
from app.operations import Answer
from solver.knapsack.warm_up import warm_up_knapsack


def _report(answer: Answer) -> list[str]:
    figures = [
        ("Profit", number(answer["profit"])),
        ("Upper bound", number(answer["upper_bound"])),
        ("Gap", percent(answer["gap"])),
        ("Size", number(answer["size"])),
    ]
    return [*_items(answer["items"]), "", *summary(answer, *figures)]


def _items(items: list[Answer]) -> list[str]:
    if not items:
        return ["No item is chosen."]
    rows = [(label(item), *(number(item[name]) for name in ("count", "size", "profit"))) for item in items]
    return table([("Item", "Count", "Size each", "Profit each"), *rows], "<>>>")


SOLVE = FileCommand("solve", KNAPSACK_FILE, lambda _: warm_up_knapsack(), _report)
