"""The `ukp` command. Each subcommand has an `add_parser`, which sets `run` to its function."""

import argparse
import sys
from collections.abc import Sequence

from pydantic import ValidationError

from app.cli import serve, worker
from app.cli.pack import PACK
from app.cli.solve import SOLVE
from app.cli.strip import STRIP
from app.settings import ENV_PREFIX, Settings


def main(argv: Sequence[str] | None = None) -> int:
    """Run the command line and return its exit status."""
    parser = argparse.ArgumentParser(prog="ukp", description="Knapsack and packing with proven bounds.")
    commands = parser.add_subparsers(title="commands", metavar="COMMAND", required=True)
    serve.add_parser(commands.add_parser)
    for command in (SOLVE, PACK, STRIP):
        command.add_parser(commands.add_parser)
    worker.add_parser(commands.add_parser)
    arguments = parser.parse_args(argv)
    try:
        settings = Settings()
    except ValidationError as error:
        for fault in error.errors():
            print(f"ukp: {ENV_PREFIX}{str(fault['loc'][0]).upper()}: {fault['msg']}", file=sys.stderr)
        return 2
    status: int = arguments.run(arguments, settings)
    return status
