"""Read dated depths, as a waterway's bulletin gives them."""

from collections.abc import Sequence
from pathlib import Path
from typing import Any

from voyagesim.formats.cargo.values import NOTHING, folded
from voyagesim.formats.cargo.weeks import is_headed
from voyagesim.formats.data.builtin import Raw
from voyagesim.formats.data.stretches import stretch_named
from voyagesim.formats.faults import quoted, refusal, some, suggest, warn
from voyagesim.formats.water.sheet import DATE, DatedSheet, Source
from voyagesim.model.errors import InputError
from voyagesim.model.river.features import MAX_DATED_DEPTHS
from voyagesim.model.table import Day

_DEEPEST_M = 100
_HEADERS = {
    "depth_m": r"(maintained|channel|fairway|water|least)?depthc?m?"
    r"|(航道|计划|最小|实际)*(维护)?水深",
    "reach": r"(reach|stretch|section)(name)?|name|(河段|航段|区段|水道|航道)(名称)?",
    "from_km": r"(from|start)km|km(from|start)|起点(里程|公里)?|起始里程",
    "to_km": r"(to|end)km|km(to|end)|[终止]点(里程|公里)?|终止里程",
    "first_day": rf"{DATE}|firstday|validfrom|(from|start|effective)date|(开始|起始|生效|执行)日期",
    "last_day": r"lastday|until|valid(to|until)|(to|end)date|(结束|截止|终止)日期",
    "published": r"(published|issued)(on)?|(issue|publication)date|发布(日期|时间)",
}
_DAYS = "first_day", "last_day", "published"


class BulletinSource(Source):
    """The days are for the rows that give none."""

    first_day: Day | None = None
    """For rows that give no first day."""
    last_day: Day | None = None
    """For rows that give no last day."""
    published: Day | None = None
    """For rows that give no day of publication."""


def read_bulletin(source: BulletinSource, folder: Path, reaches: Sequence[Raw]) -> list[Raw]:
    """Give a line of `[[river.depths]]` for each row that has a depth."""
    wanted = "head the columns date, reach (or from_km and to_km) and depth_m"
    sheet = DatedSheet(source, folder, lambda cell: is_headed(cell, _HEADERS["depth_m"]), wanted)
    columns = _columns(sheet, source, wanted)
    depths_m = sheet.lengths_m(columns["depth_m"])
    if not 0 < len(depths_m) <= MAX_DATED_DEPTHS:
        count = f"{len(depths_m):,} depths"
        raise InputError(f"{sheet.where}: has {count}; give 1 to {MAX_DATED_DEPTHS:,}")
    if blank := [str(row) for row in sheet.rows if row not in depths_m]:
        warn(f"{sheet.where}: there is no depth in row {some(blank)}, so that is passed over")
    usual = source.model_dump(include=set(_DAYS), exclude_none=True)
    lines = {row: usual | {"depth_m": depth_m} for row, depth_m in depths_m.items()}
    for key, at in columns.items():
        given = [row for row in lines if folded(sheet.text(row, at)) not in NOTHING]
        if key in _DAYS:
            cells: dict[int, object] = dict(sheet.days(at, given))
        elif key.endswith("_km"):
            cells = dict(sheet.numbers(at, "km"))
        else:
            cells = {row: sheet.text(row, at) for row in given if key == "reach"}
        for row in cells.keys() & lines.keys():
            lines[row]["name" if key == "reach" else key] = cells[row]
    faults = [f"row {row}: {fault}" for row in lines if (fault := _settle(lines[row], reaches))]
    if faults:
        raise refusal(sheet.where, faults)
    return list(lines.values())


def place(line: Raw, reaches: Sequence[Raw]) -> str | None:
    """Give a line the kilometres or the name that it lacks, or else say why that cannot be done."""
    kms: list[Any] = [line.get(key) for key in ("from_km", "to_km")]
    if None not in kms:
        if all(isinstance(km, int | float) for km in kms):
            line.setdefault("name", "km {:g} to {:g}".format(*kms))
        return "has no length; correct a kilometre" if kms[0] == kms[1] else None
    if kms != [None, None] or not isinstance(name := line.get("name"), str):
        return "has no place; give a reach's name, or both from_km and to_km"
    if stretch := stretch_named(name, reaches):
        line |= stretch
        return None
    names = [str(reach["name"]) for reach in reaches if {"name", "from_km"} <= reach.keys()]
    others = f", or {suggest(name, names)}" if names else ""
    return f"{quoted(name)} is no known reach; give its from_km and to_km{others}"


def _settle(line: Raw, reaches: Sequence[Raw]) -> str | None:
    if "first_day" not in line:
        return "has no date; give one, or set first_day for the whole sheet"
    if line.get("last_day", line["first_day"]) < line["first_day"]:
        return "ends before it begins; correct a date"
    if not 0 <= line["depth_m"] <= _DEEPEST_M:
        return f'a depth of {line["depth_m"]:g} m cannot be used; correct it, or set unit = "cm"'
    return place(line, reaches)


def _columns(sheet: DatedSheet, source: BulletinSource, wanted: str) -> dict[str, int]:
    columns = {}
    for key, names in _HEADERS.items():
        found = sheet.columns(names)
        if len(found) > 1:
            both = " and ".join(quoted(sheet.header[at]) for at in found[:2])
            raise InputError(f"{sheet.where}: the columns {both} mean the same; rename one")
        if found:
            columns[key] = found[0]
    has_place = "reach" in columns or {"from_km", "to_km"} <= columns.keys()
    if not (has_place and ("first_day" in columns or source.first_day)):
        lacks = "dates, and first_day is not set" if has_place else "places"
        raise InputError(f"{sheet.where}: has no column of {lacks}; {wanted}")
    if unused := [h for at, h in enumerate(sheet.header) if h and at not in columns.values()]:
        warn(f"{sheet.where}: these columns are not read: {', '.join(map(quoted, unused[:9]))}")
    return columns
