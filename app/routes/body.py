"""Reading a request's body, whatever its content type."""

import asyncio
from http import HTTPStatus

from fastapi import HTTPException, Request

from app.errors import Unavailable
from app.settings import Settings

_LARGE = 2**20


class Bodies:
    """Bounds each body, and the sum of the large ones that the service holds: twice the largest that it takes."""

    def __init__(self, settings: Settings) -> None:
        self._limit = settings.max_body_size
        self._timeout = settings.body_timeout
        self._held: dict[int, int] = {}

    async def read(self, request: Request) -> bytes:
        """The whole body, refused as soon as it is known to be too large. Call `release` afterwards in any case."""
        chunk, more = await self._first(request)
        if not more:
            return chunk
        chunks, size = [chunk], len(chunk)
        try:
            async with asyncio.timeout(self._timeout):
                while more:
                    chunk, more = await _receive(request)
                    chunks.append(chunk)
                    size += len(chunk)
                    self._hold(request, size)
        except TimeoutError:
            message = f"The body should arrive within {self._timeout:g} seconds"
            raise HTTPException(HTTPStatus.REQUEST_TIMEOUT, message) from None
        return await asyncio.to_thread(b"".join, chunks) if size > _LARGE else b"".join(chunks)

    def release(self, request: Request) -> None:
        self._held.pop(id(request), None)

    async def _first(self, request: Request) -> tuple[bytes, bool]:
        declared = request.headers.get("content-length", "")
        if declared.isdecimal():
            self._check(int(declared))
        chunk, more = await _receive(request)
        self._check(len(chunk))
        return chunk, more

    def _check(self, size: int) -> None:
        if size > self._limit:
            raise HTTPException(HTTPStatus.REQUEST_ENTITY_TOO_LARGE, f"The body should be at most {self._limit} bytes")

    def _hold(self, request: Request, size: int) -> None:
        self._check(size)
        if size > _LARGE:
            self._held[id(request)] = size
            if sum(self._held.values()) > 2 * self._limit:
                raise Unavailable("The service holds too many large bodies", "queue_full")


async def _receive(request: Request) -> tuple[bytes, bool]:
    message = await request.receive()
    if message["type"] == "http.disconnect":
        raise HTTPException(HTTPStatus.BAD_REQUEST, "The connection closed before the body was complete")
    return message.get("body", b""), message.get("more_body", False)
