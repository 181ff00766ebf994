"""A request with a million items as columns, against `json.loads` of its body alone."""

import json
from functools import partial

from benchmarks import report
from benchmarks.families import generate
from benchmarks.measure import timed
from benchmarks.options import Options
from benchmarks.server import serving


def run(options: Options) -> None:
    n, budget = (20_000, 0.1) if options.quick else (1_000_000, 1.0)
    sizes, profits, capacity = generate("realistic_random", n)
    requests = {
        "integers": {"capacity": capacity, "items": {"size": sizes, "profit": profits}},
        "decimals": {
            "capacity": capacity / 1000,
            "items": {"size": [size / 1000 for size in sizes], "profit": [profit / 100 for profit in profits]},
        },
    }
    rows, ratios, peaks = [], [], []
    for name, request in requests.items():
        body = json.dumps(request).encode()
        parsing, _ = timed(partial(json.loads, body), budget)
        with serving() as server:
            seconds, answer = timed(partial(server.call, "/solve", body), budget)
            peak = server.peak_bytes()
        ratios.append(seconds / parsing)
        peaks += [peak] if peak else []
        times = [report.duration(seconds), report.duration(parsing), report.figure(ratios[-1])]
        memory = report.megabytes(peak) if peak else "unknown"
        rows.append([f"{n:,} {name}", report.megabytes(len(body)), json.loads(answer)["status"], *times, memory])
    report.table(["Items", "Body", "Status", "Request", "`json.loads`", "Ratio", "Server's peak RSS"], rows)
    report.at_most("request against `json.loads`, largest", max(ratios), 3)
    if peaks:
        report.at_most("peak RSS in MB", max(peaks) / 1e6, 500)
