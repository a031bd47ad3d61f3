"""What every sheet of the workbook shares: its page, and how a cell is written."""

from datetime import datetime
from typing import Any

from voyagesim.model.errors import InputError
from voyagesim.model.results.record import Record

# Of A4 turned sideways, inside the margins below.
PAGE_WIDTH_PT, PAGE_HEIGHT_PT = 784, 509
# Columns are measured in this font, and every system has it or its equal.
FONT = {"font_name": "Arial", "font_size": 10}

_EXCEL_ROWS = 1_048_576
_A4 = 9


def put(sheet: Any, row: int, column: int, value: object, style: Any = None) -> None:
    """Write a cell by its type. `sheet.write` would take some text for a formula or a link."""
    if row >= _EXCEL_ROWS:
        raise InputError("the voyage has more rows than Excel holds; export one call, or CSV")
    if value is None or value == "":
        sheet.write_blank(row, column, None, style)
    elif isinstance(value, datetime):
        sheet.write_datetime(row, column, value, style)
    elif isinstance(value, str):
        sheet.write_string(row, column, value, style)
    else:
        sheet.write_number(row, column, value, style)


def set_page(sheet: Any, record: Record, sideways: bool) -> None:
    """Set a sheet to print on A4, one page wide, under the voyage's name and its own."""
    sheet.set_paper(_A4)
    if sideways:
        sheet.set_landscape()
    sheet.set_margins(left=0.4, right=0.4, top=0.65, bottom=0.55)
    sheet.fit_to_pages(1, 0)
    scenario = record.scenario
    ship = "" if scenario.lines[1:] else scenario.lines[0].vessel.name
    title = " · ".join(filter(None, (scenario.name[:50], ship[:40])))
    title = "".join(filter(str.isprintable, title)).replace("&", "&&")  # & begins a code
    sheet.set_header(f"&L{title}&R&A", {"margin": 0.3})
    sheet.set_footer("&C&P / &N", {"margin": 0.25})
