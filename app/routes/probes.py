"""Liveness and readiness."""

from fastapi import APIRouter

from app.kernels import Kernels
from app.models.answer import ProbeAnswer
from app.routes.responses import documented_errors


def add_probes(router: APIRouter, kernels: Kernels) -> None:
    @router.get("/health", tags=["Probes"], operation_id="health", summary="Is the process alive?")
    async def health() -> ProbeAnswer:
        """Answers 200 from the moment the server listens."""
        return ProbeAnswer(status="ok")

    @router.get(
        "/ready", tags=["Probes"], operation_id="ready", summary="Can it solve?", responses=documented_errors(503)
    )
    async def ready() -> ProbeAnswer:
        """Answers 503 until the solver's kernels are compiled, or loaded from their cache."""
        kernels.require()
        return ProbeAnswer(status="ready")
