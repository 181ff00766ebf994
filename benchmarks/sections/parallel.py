"""The throughput of two heavy requests at once against one at a time."""

import json
from concurrent.futures import ThreadPoolExecutor
from statistics import median

from benchmarks import report
from benchmarks.families import generate
from benchmarks.measure import timed
from benchmarks.options import Options
from benchmarks.server import serving


def run(options: Options) -> None:
    sizes, profits, capacity = generate("all_scales")
    epsilon, rounds = (0.004, 1) if options.quick else (0.0003, 3)
    request = {"capacity": capacity, "items": {"size": sizes, "profit": profits}}
    body = json.dumps(request | {"method": "fptas", "epsilon": epsilon, "time_limit": 50}).encode()
    with serving() as server, ThreadPoolExecutor(2) as clients:

        def at_once(count: int) -> float:
            seconds, answers = timed(lambda: list(clients.map(server.call, ["/solve"] * count, [body] * count)))
            if any(json.loads(answer)["status"] == "time_limit" for answer in answers):
                raise SystemExit("a heavy request reached its time limit, so its time says nothing")
            return seconds

        turns = [(at_once(1), at_once(2)) for _ in range(rounds)]
    one, two = (median(times) for times in zip(*turns, strict=True))
    report.table(
        ["Request", "One", "Two at once"],
        [[f"all_scales, `fptas`, ε = {epsilon}", report.duration(one), report.duration(two)]],
    )
    report.at_least("throughput of two against one", 2 * one / two, 1.7)
