"""`POST /solve/batch`: many knapsack problems in one place of the pool, spread over its workers."""

import asyncio
from collections import deque
from contextlib import suppress
from functools import partial

import orjson
from fastapi import APIRouter, Request, Response

from app import exact_json
from app.errors import Fault, InvalidRequest
from app.models.batch import BatchAnswer, BatchRequest
from app.models.knapsack_request import KnapsackRequest
from app.operations import KNAPSACK, Answer
from app.operations.operation import validated
from app.pool import Worker
from app.routes.direct import add_direct_route
from app.routes.formats import json_response
from app.routes.gateway import Gateway
from app.routes.responses import error_body
from app.settings import Settings


class _Batch:
    def __init__(self, gateway: Gateway) -> None:
        self.results: list[orjson.Fragment | None] = []
        self.pending: deque[tuple[int, KnapsackRequest]] = deque()
        self._gateway = gateway

    def read(self, body: bytes, _: Worker) -> None:
        """Validate the problems and answer the tiny ones, for which several threads would only fight over the GIL."""
        settings = self._gateway.settings
        problems = _problems(body, settings)
        self.results = [None] * len(problems)
        for index, problem in enumerate(problems):
            try:
                request = KNAPSACK.validate(problem, settings)
                if answer := self._gateway.pool.glance(KNAPSACK, request):
                    self._record(index, answer)
                else:
                    self.pending.append((index, request))
            except InvalidRequest as error:
                self._refuse(index, error)
        # The earliest deadline goes first.
        self.pending = deque(sorted(self.pending, key=lambda entry: entry[1].time_limit))

    def solve_pending(self, worker: Worker) -> None:
        while True:
            try:
                index, request = self.pending.popleft()
            except IndexError:
                return
            try:
                self._record(index, worker.solve(KNAPSACK, request))
            except InvalidRequest as error:
                self._refuse(index, error)

    def _record(self, index: int, result: Answer) -> None:
        self.results[index] = orjson.Fragment(exact_json.dumps(result))

    def _refuse(self, index: int, error: InvalidRequest) -> None:
        self._record(index, error_body(fault.under("body", "problems", index) for fault in error.faults))


def _problems(body: bytes, settings: Settings) -> list[object]:
    problems = validated(BatchRequest, exact_json.loads(body, settings), settings).problems
    if len(problems) > settings.max_batch:
        message = f"List should have at most {settings.max_batch} problems, not {len(problems)}"
        raise InvalidRequest(Fault(("problems",), message, "too_long"))
    return problems


def _shortest_time_limit(body: bytes, settings: Settings) -> float:
    limits = []
    for problem in _problems(body, settings):
        with suppress(InvalidRequest):
            limits.append(KNAPSACK.time_limit_of(problem, settings))
    return min(limits, default=KNAPSACK.time_limit_of({}, settings))


def add_batch_route(router: APIRouter, gateway: Gateway) -> None:
    async def endpoint(http: Request) -> Response:
        time_limit = partial(_shortest_time_limit, settings=gateway.settings)
        async with gateway.body(http, time_limit) as (body, arrived), gateway.ticket(http, arrived) as ticket:
            batch = _Batch(gateway)
            await ticket.run(partial(batch.read, body), bulky=True)
            threads = min(gateway.settings.workers, len(batch.pending))
            await asyncio.gather(*(ticket.run(batch.solve_pending) for _ in range(threads)))
            return json_response(orjson.dumps({"results": batch.results}))

    add_direct_route(
        router,
        f"{KNAPSACK.path}/batch",
        endpoint,
        name="solve_batch",
        takes=BatchRequest,
        summary="Solve several knapsack problems",
        description="The problems are spread over the workers, and the answer comes when the last one is done.",
        response_model=BatchAnswer,
        response_description="A result for each problem.",
    )
