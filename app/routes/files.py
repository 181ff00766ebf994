"""The POST route of an operation whose body is a file, and whose options are query parameters."""

import json
from typing import Any

from fastapi import APIRouter, Request, Response

from app.files import LAYOUTS, Layout, Reading
from app.files.options import MARKS, READING_OPTIONS
from app.files.upload import uploaded_file
from app.operations.operation import RequestT
from app.routes.direct import add_direct_route
from app.routes.formats import documented_formats
from app.routes.gateway import Gateway, Reader

NOTES = "File-Notes"
NOTES_DOCS = {"description": "What the reader assumed or left out, as a JSON list.", "schema": {"type": "string"}}
_FILE = {"type": "string", "format": "binary", "description": "The file. Its content tells its format."}
_FORM = {"type": "object", "properties": {"file": _FILE}, "required": ["file"], "additionalProperties": False}
FILE_BODY = {
    "required": True,
    "content": {"multipart/form-data": {"schema": _FORM}, "application/octet-stream": {"schema": _FILE}},
}


def add_file_routes(router: APIRouter, gateway: Gateway) -> None:
    for layout in LAYOUTS:
        _add_file_route(router, layout, gateway)


def _add_file_route(router: APIRouter, layout: Layout[RequestT], gateway: Gateway) -> None:
    async def endpoint(http: Request) -> Response:
        reading = Reading(layout, http.query_params.multi_items(), gateway.settings)
        content_type = http.headers.get("content-type", "")

        def parse(body: bytes) -> RequestT:
            reading.load(uploaded_file(body, content_type))
            return reading.request()

        reader = Reader(parse, lambda body: reading.time_limit(uploaded_file(body, content_type)), predictable=False)
        response = await gateway.respond(http, reading.operation, reader)
        if reading.notes:
            response.headers[NOTES] = json.dumps(reading.notes)
        return response

    operation = layout.operation
    add_direct_route(
        router,
        f"{operation.path}/file",
        endpoint,
        name=f"{operation.name}_file",
        takes=Request,
        summary=f"{operation.summary} from a file",
        description=_description(layout),
        response_model=operation.answer_model,
        responses=documented_formats(operation, {NOTES: NOTES_DOCS}),
        openapi_extra={"parameters": _parameters(layout), "requestBody": FILE_BODY},
    )


def _description(layout: Layout[Any]) -> str:
    formats = ", ".join(("CSV", "TSV", "xlsx", *layout.formats))
    columns = "\n".join(
        f"- **{field.name}**{'' if field.required else ' (optional)'}: {', '.join(field.headers)}"
        for field in layout.fields
    )
    return (
        f"The file is {formats}, or the JSON request of `{layout.operation.path}`. Query parameters override the "
        f"file's own values. A table has a header, with these names for its columns:\n\n{columns}"
    )


def _parameters(layout: Layout[Any]) -> list[dict[str, Any]]:
    """None has a default: the page at /docs would send it, and so override the file."""
    fields = layout.operation.request_model.model_json_schema()["properties"]
    schemas: dict[str, dict[str, Any]] = {"decimal": {"type": "string", "enum": list(MARKS)}}
    for option in layout.options:
        if option.repeatable:
            schemas[option.name] = {"type": "array", "items": {"type": "string"}}
        elif option.convert is None:
            schema = fields[option.name].get("anyOf", [fields[option.name]])[0]
            schemas[option.name] = {
                key: schema[key] for key in schema if key not in ("default", "description", "title")
            }
    return [
        {
            "name": option.name,
            "in": "query",
            "description": option.description,
            "schema": schemas.get(option.name, {"type": "string"}),
        }
        for option in (*layout.options, *READING_OPTIONS)
    ]
