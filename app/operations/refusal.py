"""A problem that a packing solver refuses, as a fault in the request."""

from collections.abc import Mapping

from app.errors import Fault, InvalidRequest, Location
from solver import InvalidProblem


def packing_refusal(error: InvalidProblem, paths: Mapping[str, str]) -> InvalidRequest:
    """`paths` gives the request's name, such as `items.size`, for each argument that the solver calls otherwise."""
    field, *inner = paths.get(error.field, error.field).split(".")
    location: Location = (field,) if error.index is None else (field, error.index, *inner)
    return InvalidRequest(Fault(location, error.reason, "invalid_problem"))
