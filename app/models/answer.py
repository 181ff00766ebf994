"""What the answers of all routes have in common, and the shape of an error."""

from decimal import Decimal
from typing import Annotated

from pydantic import BaseModel, ConfigDict, Field, WithJsonSchema

JsonNumber = Annotated[int | Decimal, WithJsonSchema({"type": "number"})]


class AnswerModel(BaseModel):
    """Strict, so that checking a real answer against its model finds any field or type that is not documented."""

    model_config = ConfigDict(extra="forbid", strict=True)


class Stats(AnswerModel):
    """How the answer came about."""

    method: str = Field(description="What produced the answer.")
    seconds: JsonNumber = Field(description="All the time inside the solver call.")


class ProbeAnswer(AnswerModel):
    """The probe has passed."""

    status: str = Field(description="`ok` from `/health`, `ready` from `/ready`.")


class ErrorDetail(AnswerModel):
    """One thing that is wrong."""

    loc: list[str | int] = Field(
        description='The path to it, such as `["body", "items", 3, "size"]`. Empty if the request is not at fault.'
    )
    msg: str = Field(description="What is wrong, for a person.")
    type: str = Field(description="What is wrong, as a code for a program.")


class ErrorAnswer(AnswerModel):
    """The shape of every error."""

    detail: list[ErrorDetail] = Field(description="What is wrong. Of a list, only the first bad entry is reported.")
