"""What the header of a ship's sheet says: the quantity, its unit, and where x is measured from."""

import re
from typing import Literal, NamedTuple

from voyagesim.formats.cargo.values import folded

Origin = Literal["midships", "stern"]
Way = Literal["forward", "aft"]

_KN = 1 / 9.80665  # in tonnes
_LENGTH = {"m": 1, "米": 1, "cm": 0.01, "mm": 0.001, "ft": 0.3048}
_MASS = {"t": 1, "mt": 1, "tonnes": 1, "吨": 1, "kg": 0.001, "kn": _KN}
_MOMENT = {"tm": 1, "mt": 1, "吨米": 1, "knm": _KN}
_PER_TRIM = {"": 1, "/cm": 1, "/厘米": 1, "/m": 0.01, "/米": 0.01}
_TRIMMING = {unit + per: a * b for unit, a in _MOMENT.items() for per, b in _PER_TRIM.items()}

# Each key's units, as factors to its own, and its names with no spaces or stops.
_COLUMNS: dict[str, tuple[dict[str, float], str]] = {
    "draft_m": (_LENGTH, "draft draught meandraft meandraught t d 吃水 型吃水 平均吃水"),
    "displacement_t": (_MASS, "displacement displ disp δ 排水量 总排水量"),
    "lcb_m": (_LENGTH, "lcb xb 浮心纵向坐标 浮心纵坐标 浮心纵向位置 浮心"),
    "lcf_m": (_LENGTH, "lcf xf 漂心纵向坐标 漂心纵坐标 漂心纵向位置 漂心"),
    "mct_tm_per_cm": (
        _TRIMMING,
        "mct mtc mctc mct1cm mt1cm momenttochangetrim 每厘米纵倾力矩 厘米纵倾力矩 纵倾力矩",
    ),
    "km_m": (
        _LENGTH,
        "km kmt tkm zm 横稳心高 横稳心高度 横稳心距基线 横稳心距基线高 横稳心垂向坐标",
    ),
    "max_kg_m": (
        _LENGTH,
        "maxkg kgmax maxvcg permittedkg allowablekg limitingkg 许用重心高度 极限重心高度 许用kg",
    ),
    "trim_m": (_LENGTH, "trim 纵倾 吃水差"),
    "condition": ({}, "condition loadingcondition 工况 装载工况 载况"),
    "name": ({}, "name item tank description 名称 项目 舱名"),
    "weight_t": (_MASS, "weight mass 重量 质量"),
    "capacity_t": (_MASS, "capacity 容量 舱容"),
    "ballast_t": (_MASS, "ballast 压载水 压载量"),
    "x_m": (_LENGTH, "x lcg xg position 重心纵向坐标 纵向坐标 纵向位置 位置"),
    "y_m": (_LENGTH, "y tcg yg 重心横向坐标 横向坐标"),
    "z_m": (_LENGTH, "z vcg kg zg 重心垂向坐标 垂向坐标 重心高度 重心距基线"),
    "free_surface_tm": (_MOMENT, "freesurface freesurfacemoment fsm 自由液面 自由液面力矩"),
    "from_x_m": (_LENGTH, "fromx from aftend start 起点 后端"),
    "to_x_m": (_LENGTH, "tox to foreend end 终点 前端"),
    "most_shear_t": (_MASS, "mostshear maxshear shearlimit permissibleshear 许用剪力"),
    "least_shear_t": (_MASS, "leastshear minshear 许用负剪力"),
    "most_bending_tm": (_MOMENT, "mostbending maxbending hogging 许用弯矩 许用中拱弯矩 中拱"),
    "least_bending_tm": (_MOMENT, "leastbending minbending sagging 许用中垂弯矩 中垂"),
}
_KEYS = {name: key for key, (_, names) in _COLUMNS.items() for name in names.split()}
_ORIGINS: dict[Origin, str] = {
    "stern": r"(from|f[orwa]+d of) (the )?(a\.?p\b\.?|stern|aft perpendicular)|距[尾艉](垂线)?",
    "midships": r"(from|of) (the )?a?mid(ships?)?|距(船?[舯中])",
}
_WAYS: dict[Way, str] = {
    "aft": r"\+ ?aft|aft ?\+|aft positive|positive aft|aft(?= of)|[舯中向]?后为?正",
    "forward": r"\+ ?(fwd|forward)|(fwd|forward) ?(\+|positive|(?= of))|[舯中向]?前为?正",
}
ALONG = "lcb_m", "lcf_m", "x_m", "from_x_m", "to_x_m"
TEXT = "name", "condition"


class Header(NamedTuple):
    key: str
    unit: str = ""  # as written
    origin: Origin | None = None
    way: Way | None = None
    is_own: bool = False  # it is the key itself, so the manual says how it is measured

    @property
    def factor(self) -> float | None:
        """From its unit to that of the key. None if the unit is unknown."""
        return _COLUMNS[self.key][0].get(self.unit) if self.unit else 1

    @property
    def known_units(self) -> str:
        return ", ".join(unit for unit in _COLUMNS[self.key][0] if unit.isascii())


def header_of(cell: str) -> Header | None:
    """Read a header such as `lcb_m`, "LCB from AP (m)" or "每厘米纵倾力矩 MTC (t·m/cm)"."""
    text = " ".join(folded(cell[:200]).replace("_", " ").split())
    if (key := re.sub("[ -]", "_", text)) in _COLUMNS:
        return Header(key, is_own=True)
    origin = next((name for name, words in _ORIGINS.items() if re.search(words, text)), None)
    way = next((name for name, words in _WAYS.items() if re.search(words, text)), None)
    for words in _ORIGINS["stern"], *_WAYS.values(), _ORIGINS["midships"]:
        text = re.sub(words, " ", text)
    # The name ends at a bracket, or else the longest name that a unit follows is taken.
    bracket = re.search(r"[(\[]", text)
    ends = [found.start() for found in re.finditer(r"[ ,/]|$", text)]
    for end in [bracket.start()] if bracket else ends[::-1]:
        if found := _key_of(text[:end]):
            unit = re.sub(r"[^\w/]", "", text[end:].replace("per", "/")).lstrip("/")
            header = Header(found, unit, origin, way)
            if bracket or header.factor:
                return header
    return None


def _key_of(name: str) -> str | None:
    """Find a name, which may be given in Chinese and then again as a symbol."""
    name = re.sub(r"\W", "", name)
    chinese, latin = re.sub(r"[\0-\x7f]", "", name), re.sub(r"[^\0-\x7f]", "", name)
    return _KEYS.get(name) or (_KEYS.get(chinese) if latin else None)
