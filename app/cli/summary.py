"""What the readable answers of all subcommands have in common."""

from app.cli.terminal import table
from app.operations import Answer


def summary(answer: Answer, *figures: tuple[str, str]) -> list[str]:
    """The status, then `figures`, then the time."""
    status = f"{answer['status']}: {answer['message']}" if "message" in answer else answer["status"]
    time = f"{answer['stats']['seconds']:.3f} s ({answer['stats']['method']})"
    return table([("Status", status), *figures, ("Time", time)], "<<")


def label(item: Answer) -> str:
    return str(item.get("id", f"index {item['index']}"))
