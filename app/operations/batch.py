"""A batch of knapsack problems, each of which gets an answer or an error of its own."""

from collections import deque
from collections.abc import Callable
from contextlib import suppress

import orjson

from app import exact_json
from app.errors import Fault, InvalidRequest, error_body
from app.models.batch import BatchRequest
from app.models.knapsack_request import KnapsackRequest
from app.operations.knapsack import KNAPSACK
from app.operations.operation import Answer, Operation, Solve, validated
from app.settings import Settings

BATCH_PATH = f"{KNAPSACK.path}/batch"

Glance = Callable[[Operation[KnapsackRequest], KnapsackRequest], Answer | None]


class Batch:
    """Validates the problems. Those that `glance` answers are done, and any number of threads may solve the others."""

    def __init__(self, body: bytes, settings: Settings, glance: Glance = lambda *_: None) -> None:
        self._results: dict[int, orjson.Fragment] = {}
        pending = []
        for index, problem in enumerate(_problems(body, settings)):
            try:
                request = KNAPSACK.validate(problem, settings)
                if answer := glance(KNAPSACK, request):
                    self._record(index, answer)
                else:
                    pending.append((index, request))
            except InvalidRequest as error:
                self._refuse(index, error)
        self.pending = deque(sorted(pending, key=lambda entry: entry[1].time_limit))  # the earliest deadline first

    def solve_pending(self, solve: Solve) -> None:
        while True:
            try:
                index, request = self.pending.popleft()
            except IndexError:
                return
            try:
                self._record(index, solve(KNAPSACK, request))
            except InvalidRequest as error:
                self._refuse(index, error)

    def answer(self) -> bytes:
        return orjson.dumps({"results": [self._results[index] for index in range(len(self._results))]})

    def _record(self, index: int, result: Answer) -> None:
        self._results[index] = orjson.Fragment(exact_json.dumps(result))

    def _refuse(self, index: int, error: InvalidRequest) -> None:
        self._record(index, error_body(fault.under("body", "problems", index) for fault in error.faults))


def shortest_time_limit(body: bytes, settings: Settings) -> float:
    limits = []
    for problem in _problems(body, settings):
        with suppress(InvalidRequest):
            limits.append(KNAPSACK.time_limit_of(problem, settings))
    return min(limits, default=KNAPSACK.time_limit_of({}, settings))


def _problems(body: bytes, settings: Settings) -> list[object]:
    problems = validated(BatchRequest, exact_json.loads(body, settings), settings).problems
    if len(problems) > settings.max_batch:
        message = f"List should have at most {settings.max_batch} problems, not {len(problems)}"
        raise InvalidRequest(Fault(("problems",), message, "too_long"))
    return problems
