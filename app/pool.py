"""The threads on which solves run. The kernels release the GIL, so threads use all the cores."""

import asyncio
import time
from collections.abc import Callable
from concurrent.futures import ThreadPoolExecutor
from typing import TypeVar

from app.kernels import Kernels
from app.operations.operation import Answer, Operation, RequestT
from app.settings import Settings
from solver import Stop

T = TypeVar("T")

# A body up to this size takes a millisecond or two to parse, which the event loop can spare.
_INLINE_BYTES = 32 * 1024

# Handing a solve to a thread and back costs about this long, several times what a tiny solve does.
_GLANCE_SECONDS = 0.0003


class _Glance(Stop):
    """The stop of a first try on the event loop. An answer that it has cut short is not used."""

    cut_short = False

    @property
    def due(self) -> bool:
        self.cut_short = super().due
        return self.cut_short


class WorkerPool:
    """Runs `settings.workers` solves at a time, in order of arrival."""

    def __init__(self, settings: Settings, kernels: Kernels) -> None:
        self._settings = settings
        self._kernels = kernels
        self._threads = ThreadPoolExecutor(settings.workers, thread_name_prefix="ukp-worker")

    async def admit(self, operation: Operation[RequestT], body: bytes) -> tuple[RequestT, Stop]:
        """The request in a body that has just arrived, and its stop, whose clock has run since this call began.

        Raises `InvalidRequest`, or `Unavailable` if the kernels do not get ready within the request's time limit.
        """
        arrived = time.monotonic()

        def stop_after(time_limit: float) -> Stop:
            return Stop(time_limit - (time.monotonic() - arrived))

        if not self._kernels.ready:
            await self._kernels.wait(stop_after(await _read(operation.time_limit, body)))
        request = await _read(operation.parse, body)
        return request, stop_after(request.time_limit)

    async def run(self, operation: Operation[RequestT], request: RequestT, stop: Stop) -> Answer:
        """Answer an admitted request on a worker. Waiting counts against `stop`; cancelling the call ends the solve."""
        if operation.is_tiny(request):
            glance = _Glance(_GLANCE_SECONDS)
            answer = operation.run(request, glance, self._settings)
            if not glance.cut_short:
                return answer
        loop = asyncio.get_running_loop()
        try:
            return await loop.run_in_executor(self._threads, operation.run, request, stop, self._settings)
        except asyncio.CancelledError:
            stop.cancel()
            raise


async def _read(reader: Callable[[bytes], T], body: bytes) -> T:
    return reader(body) if len(body) <= _INLINE_BYTES else await asyncio.to_thread(reader, body)
