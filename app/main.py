"""The ASGI application: `uvicorn app.main:app`."""

from collections.abc import AsyncIterator, Callable
from contextlib import asynccontextmanager
from importlib import metadata

from fastapi import FastAPI
from fastapi_offline import FastAPIOffline

from app.kernels import Kernels, warm_up
from app.operations import OPERATIONS
from app.pool import WorkerPool
from app.routes.probes import add_probes
from app.routes.responses import add_error_handlers
from app.routes.solving import add_solving_route
from app.settings import Settings


def create_app(settings: Settings, *, warm_up: Callable[[], object] = warm_up) -> FastAPI:
    """A service with a worker pool of its own. It is ready once `warm_up` has returned."""
    kernels = Kernels(warm_up)
    pool = WorkerPool(settings, kernels)

    @asynccontextmanager
    async def lifespan(_: FastAPI) -> AsyncIterator[None]:
        kernels.start()
        yield

    app = FastAPIOffline(
        title="ukp-service",
        summary="Unbounded knapsack: exactly feasible answers with proven bounds, within a time limit.",
        version=_version(),
        lifespan=lifespan,
        # ReDoc fetches its logo from a CDN, and Swagger UI's validator is a public service.
        redoc_url=None,
        swagger_ui_parameters={"validatorUrl": None, "tryItOutEnabled": True},
    )
    add_error_handlers(app)
    for operation in OPERATIONS:
        add_solving_route(app.router, operation, pool, settings)
    add_probes(app.router, kernels)
    return app


def _version() -> str:
    try:
        return metadata.version("ukp-service")
    except metadata.PackageNotFoundError:
        return "source"


app = create_app(Settings())
