"""One small load list, and ways to save it."""

import io

import openpyxl

from voyagesim.formats.cargo.lines import ReadOptions
from voyagesim.formats.cargo.read import read_cargo
from voyagesim.formats.data.builtin import port_key

ROWS = [
    ["Container No", "POL", "POD", "Type", "Weight (kg)"],
    ["SYNU0000011", "Wuhan", "Nanjing", "20GP", 14500],
    ["SYNU0000022", "Wuhan", "Shanghai", "40HC", 21250],
    ["SYNU0000033", "Nanjing", "Shanghai", "40GP", 8000],
]
CSV = "".join(",".join(map(str, row)) + "\n" for row in ROWS)
BOXES = [
    ("SYNU0000011", "CNWHG", "CNNJG", 20, 14.5, False),
    ("SYNU0000022", "CNWHG", "CNSHG", 40, 21.25, True),
    ("SYNU0000033", "CNNJG", "CNSHG", 40, 8, False),
]
EDI = """UNB+UNOA:2+A+B+260101:0000+1'
UNH+1+BAPLIE:D:95B:UN:SMDG22'
LOC+147+0010102::5'MEA+VGM++KGM'MEA+WT++KGM:14500.0'LOC+9+CNWHG'LOC+11+CNNJG'
EQD+CN+SYNU0000011+22G1++4+5'
LOC+147+0060102::5'MEA+VGM++KGM:21250'MEA+WT++KGM:20000'LOC+9+CNWHG'LOC+11+CNSHG'
EQD+CN+SYNU0000022+45G1+++5'
LOC+147+0060182::5'MEA+WT++KGM:08000'LOC+9+CNNJG'LOC+11+CNSHG'
EQD+CN+SYNU0000033+4300+++5'
UNT+19+1'UNZ+1+1'
"""


def xlsx(*sheets, merge=None, far_cell=None):
    book = openpyxl.Workbook()
    book.remove(book.active)
    for number, rows in enumerate(sheets, 1):
        sheet = book.create_sheet(f"S{number}")
        for row in rows:
            sheet.append(row)
    if merge:
        sheet.merge_cells(merge)
    if far_cell:
        sheet[far_cell] = 1
    book.save(content := io.BytesIO())
    return content.getvalue()


def read(folder, content, **options):
    path = folder / "list"
    path.write_bytes(content.encode() if isinstance(content, str) else content)
    return read_cargo(path, ReadOptions(**options))


def boxes(cargo):
    return [
        (line.id, port_key(line.origin), port_key(line.destination), *line.kind[:3])
        for line in cargo.lines
    ]
