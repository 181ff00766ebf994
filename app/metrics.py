"""What `/metrics` reports."""

from prometheus_client import CollectorRegistry, Counter, Gauge, Histogram, ProcessCollector

_SECONDS = (0.0005, 0.001, 0.0025, 0.005, 0.01, 0.025, 0.05, 0.1, 0.25, 0.5, 1, 2.5, 5, 10, 30, 60, 300)


class Metrics:
    """Labels take their values from small fixed sets, never from what a caller sent."""

    def __init__(self) -> None:
        registry = self.registry = CollectorRegistry()
        ProcessCollector(registry=registry)
        self.requests = Counter("ukp_requests", "HTTP requests.", ("route", "code"), registry=registry)
        self.latency = Histogram(
            "ukp_request_seconds", "Time to answer a request.", ("route",), buckets=_SECONDS, registry=registry
        )
        self.solves = Counter("ukp_solves", "Finished solves.", ("operation", "status", "method"), registry=registry)
        self.workers = Gauge("ukp_workers", "Long solves that can run at once.", registry=registry)
        self.busy = Gauge("ukp_workers_busy", "Workers that run a long solve.", registry=registry)
        self.waiting = Gauge("ukp_queue_length", "Solves that wait for a worker.", registry=registry)
        self.admitted = Gauge("ukp_requests_admitted", "Requests that hold a place in the pool.", registry=registry)
