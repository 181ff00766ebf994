"""`ukp serve`: the HTTP service."""

import argparse
from collections.abc import Callable

import uvicorn

from app.logs import configure_logging
from app.settings import Settings


def add_parser(add_command: Callable[..., argparse.ArgumentParser]) -> None:
    parser = add_command(
        "serve",
        help="run the HTTP service",
        description="Run the HTTP service. UKP_* environment variables hold its settings.",
    )
    parser.add_argument("--host", default="127.0.0.1", help="the address to listen on (default: %(default)s)")
    parser.add_argument("--port", type=_port, default=8000, help="the port to listen on (default: %(default)s)")
    parser.set_defaults(run=_run)


def _port(text: str) -> int:
    if not text.isdecimal() or int(text) > 65535:
        raise argparse.ArgumentTypeError("should be a number from 0 to 65535")
    return int(text)


def _run(arguments: argparse.Namespace, settings: Settings) -> int:
    # Imported late: the module builds an application, which `--help` and a bad setting should not wait for.
    from app.main import create_app

    configure_logging(settings.log_level)
    uvicorn.run(create_app(settings), host=arguments.host, port=arguments.port, log_config=None, access_log=False)
    return 0
