"""The throughput of two heavy requests at once against one at a time. Two separate servers show what the CPU allows."""

import json
from concurrent.futures import ThreadPoolExecutor
from statistics import median

from benchmarks import report
from benchmarks.families import generate
from benchmarks.measure import timed
from benchmarks.options import Options
from benchmarks.server import Server, serving


def run(options: Options) -> None:
    sizes, profits, capacity = generate("all_scales")
    epsilon, rounds = (0.004, 1) if options.quick else (0.0005, 9)
    request = {"capacity": capacity, "items": {"size": sizes, "profit": profits}}
    body = json.dumps(request | {"method": "fptas", "epsilon": epsilon, "time_limit": 50}).encode()
    with serving() as server, serving() as other, ThreadPoolExecutor(2) as clients:

        def at_once(*servers: Server) -> float:
            seconds, answers = timed(lambda: list(clients.map(lambda target: target.call("/solve", body), servers)))
            if any(json.loads(answer)["status"] == "time_limit" for answer in answers):
                raise SystemExit("a heavy request reached its time limit, so its time says nothing")
            return seconds

        turns = [(at_once(server), at_once(server, server), at_once(server, other)) for _ in range(rounds)]
    one, two, apart = (median(times) for times in zip(*turns, strict=True))
    report.table(
        ["Request", "One", "Two at once", "Two, on a server each"],
        [[f"all_scales, `fptas`, ε = {epsilon}", *map(report.duration, (one, two, apart))]],
    )
    report.note(f"Two servers reach {report.figure(2 * one / apart)} times the throughput of one request at a time.")
    report.at_least("throughput of two against one", 2 * one / two, 1.7)
