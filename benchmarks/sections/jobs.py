"""Jobs per second on Redis with one worker and with two. It needs `redis-server` and the `redis` extra."""

import importlib.util
import json
import os
import shutil
import subprocess
import sys
import tempfile
import time
from collections.abc import Iterator
from contextlib import ExitStack, contextmanager
from pathlib import Path

from benchmarks import report
from benchmarks.families import generate
from benchmarks.options import Options
from benchmarks.server import HOST, START_SECONDS, Server, free_port, serving


@contextmanager
def _running(command: list[str], settings: dict[str, str]) -> Iterator[None]:
    quiet = subprocess.DEVNULL
    with subprocess.Popen(command, stdout=quiet, stderr=quiet, env=os.environ | settings) as process:
        try:
            yield
        finally:
            process.terminate()


def _per_second(server: Server, request: dict[str, object], count: int) -> float:
    body, started = json.dumps({"route": "/solve", "request": request}).encode(), time.perf_counter()
    for job in [json.loads(server.exchange("/jobs", body)[1]) for _ in range(count)]:
        while job["state"] != "done":
            if job["state"] not in ("queued", "running") or time.perf_counter() - started > 120:
                raise SystemExit(f"a job is {job['state']}")
            time.sleep(0.02)
            job = json.loads(server.call(f"/jobs/{job['id']}"))
    return count / (time.perf_counter() - started)


def run(options: Options) -> None:
    if not (shutil.which("redis-server") and importlib.util.find_spec("celery")):
        report.note("Left out: `redis-server` or the `redis` extra is not installed.")
        return
    sizes, profits, capacity = generate("all_scales", 3000)
    request = {"capacity": capacity, "items": {"size": sizes, "profit": profits}, "method": "fptas", "time_limit": 60}
    request["epsilon"], port, rates = 0.004 if options.quick else 0.0005, free_port(), []
    settings = {"UKP_REDIS_URL": f"redis://{HOST}:{port}/0", "UKP_WORKERS": "1"}
    with ExitStack() as stack:
        folder = Path(stack.enter_context(tempfile.TemporaryDirectory()))
        durable = ["--dir", str(folder), "--appendonly", "yes", "--appendfsync", "always"]
        stack.enter_context(_running(["redis-server", "--bind", HOST, "--port", str(port), *durable], {}))
        server = stack.enter_context(serving(settings=settings))
        for number in (1, 2):
            alive, deadline = folder / f"alive-{number}", time.monotonic() + START_SECONDS
            program = "import sys, app.cli; sys.exit(app.cli.main())"
            stack.enter_context(
                _running([sys.executable, "-c", program, "worker", "--alive-file", str(alive)], settings)
            )
            while not alive.exists():
                if time.monotonic() > deadline:
                    raise SystemExit("a worker did not start")
                time.sleep(0.1)
            rates.append(_per_second(server, request, 4 if options.quick else 24))
    report.table(["One worker, jobs per second", "Two", "Gain"], [[*map(report.figure, (*rates, rates[1] / rates[0]))]])
