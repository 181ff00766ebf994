"""Reading a file without the solver, and making workbooks."""

import io
import json
import zipfile
from decimal import Decimal

import openpyxl
import pytest

from app.errors import InvalidRequest
from app.files import KNAPSACK_FILE, Reading
from app.settings import Settings


def read(file, settings=None, layout=KNAPSACK_FILE, **options):
    reading = Reading(layout, options.items(), settings or Settings())
    return json.loads(reading.load(file.encode() if isinstance(file, str) else file), parse_float=Decimal)


def refusal(file, settings=None, **options):
    with pytest.raises(InvalidRequest) as caught:
        read(file, settings, **options)
    return caught.value.faults[0]


def workbook(**sheets):
    book = openpyxl.Workbook()
    book.remove(book.active)
    for name, rows in sheets.items():
        sheet = book.create_sheet(name)
        for row in rows:
            sheet.append(row)
    book.save(file := io.BytesIO())
    return file.getvalue()


def edited(file, old, new):
    """The workbook with a change to the XML of its first sheet."""
    result = io.BytesIO()
    with zipfile.ZipFile(io.BytesIO(file)) as source, zipfile.ZipFile(result, "w", zipfile.ZIP_DEFLATED) as target:
        assert old in source.read("xl/worksheets/sheet1.xml")
        for name in source.namelist():
            part = source.read(name)
            target.writestr(name, part.replace(old, new) if name.endswith("sheet1.xml") else part)
    return result.getvalue()
