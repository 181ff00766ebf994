"""The POST route of an operation."""

import inspect
from collections.abc import Callable, Coroutine
from typing import Any

from fastapi import APIRouter, Request, Response
from fastapi.routing import APIRoute

from app.operations.operation import Operation, RequestT
from app.pool import WorkerPool
from app.routes.body import read_body
from app.routes.responses import ExactResponse, documented_errors
from app.settings import Settings


class _DirectRoute(APIRoute):
    """Hands the bare request to the endpoint, whose signature then serves the OpenAPI document alone.

    FastAPI's own handler would round long decimals, insist on a content type and validate the answer again.
    """

    def get_route_handler(self) -> Callable[[Request], Coroutine[Any, Any, Response]]:
        return self.endpoint


def add_solving_route(router: APIRouter, operation: Operation[RequestT], pool: WorkerPool, settings: Settings) -> None:
    async def endpoint(http: Request) -> Response:
        request, stop = await pool.admit(operation, await read_body(http, settings.max_body_size))
        return ExactResponse(await pool.run(operation, request, stop))

    documented_body = inspect.Parameter("request", inspect.Parameter.KEYWORD_ONLY, annotation=operation.request_model)
    endpoint.__signature__ = inspect.Signature([documented_body])  # type: ignore[attr-defined]
    router.add_api_route(
        operation.path,
        endpoint,
        methods=["POST"],
        name=operation.name,
        operation_id=operation.name,
        tags=["Solving"],
        summary=operation.summary,
        description=operation.description,
        response_model=operation.answer_model,
        response_description="The best solution found, with its bound.",
        responses=documented_errors(413, 422, 503),
        route_class_override=_DirectRoute,
    )
