"""The request of `POST /jobs`, and a job as the routes report it."""

from typing import Any, Literal

from pydantic import BaseModel, ConfigDict, Field

from app.models.answer import AnswerModel, JsonNumber

Route = Literal["/solve", "/solve/batch", "/solve/best-capacity", "/pack/bins", "/pack/strip"]


class JobRequest(BaseModel):
    """A request for a solving route, to be answered later."""

    model_config = ConfigDict(
        extra="forbid",
        json_schema_extra={
            "examples": [
                {
                    "route": "/pack/bins",
                    "request": {"bins": [{"size": 6000}], "items": [{"size": 1990, "count": 7}], "time_limit": 600},
                }
            ]
        },
    )

    route: Route = Field(description="The route whose answer the job is to give.")
    request: dict[str, Any] = Field(
        description="The body for that route. Its `time_limit` may be longer here, and counts from the job's start."
    )


class JobProgress(AnswerModel):
    """How far the job has come."""

    value: JsonNumber = Field(description="The profit, score, cost or height of the best solution so far.")
    bound: JsonNumber = Field(description="The best proven bound so far.")


class JobAnswer(AnswerModel):
    """A job. It is forgotten some time after it has ended."""

    id: str = Field(description="It cannot be guessed, and whoever has it can read and cancel the job.")
    route: Route = Field(description="The route whose answer the job gives.")
    state: Literal["queued", "running", "done", "cancelled", "failed"] = Field(
        description="The job has ended unless it is `queued` or `running`."
    )
    durable: bool = Field(description="False if the job lives in the service's memory, so that a restart forgets it.")
    progress: JobProgress | None = Field(description="Null for a batch, and while there is no complete solution.")
    result: dict[str, Any] | None = Field(
        description="Once the job is `done` or `cancelled`: what the route itself would have answered."
    )
    error: str | None = Field(description="Why the job has `failed`.")
