"""The names that columns go by, in English and Chinese."""

import re
from functools import lru_cache
from typing import NamedTuple

from voyagesim.formats.cargo.lines import Meaning, Unit
from voyagesim.formats.cargo.values import UNIT_WORDS, folded

# Where a sheet has two columns of one meaning, the earlier name here is preferred.
_NAMES: dict[Meaning, str] = {
    "id": """containerno containernumber containerid containernr containernum cntrno cntrnumber
        cntrid ctnno ctrno contno boxno boxnumber boxid equipmentno equipmentid equipmentnumber
        unitno unitid unitnumber 箱号 箱號 集装箱号 集装箱箱号 柜号 container cntr box id""",
    "from": """pol portofloading loadport loadingport portofload 装货港 裝貨港 装港 装船港 装运港
        起运港码头 起运港 启运港 始发港 出发港 起点 from fromport origin originport""",
    "to": """pod portofdischarge dischargeport dischargingport dischport discharge 卸货港 卸貨港
        卸港 卸船港 干线码头 spod dstport to toport destination destinationport dest 目的港
        目的港码头 到达港 终点""",
    "size": """size length lg len cntsize cntrsize containersize boxsize 尺寸 箱尺寸 尺码 箱长""",
    "type": """isocode iso isotype isosizetype sizetype typesize sztp szty stifcode containertype
        cntrtype ctrtype boxtype equipmenttype eqtype ctypecd type typecode 箱型 箱型尺寸
        尺寸箱型 尺寸类型 箱型代码 集装箱规格 集装箱类型 规格 柜型 箱类 类型""",
    "height": "height hg 箱高",
    "teu": "teu teus",
    "count": """count containercount boxcount quantity qty boxes containers units numberofboxes
        noofboxes numberofcontainers noofcontainers forecast booked 箱数 箱數 箱量 数量 數量
        预报箱量 订舱箱量 预报""",
    "actual": "actual actualcount actualqty 实际 实际箱量 实际箱数",
    "weight": """vgm vgmweight verifiedgrossmass verifiedweight vgm重量 核实重量 箱货总重
        weightperbox unitweight averageweight avgweight 单箱重量 单箱重 单箱毛重 均重 平均重量
        grossweight grosswt grosswgt grossmass gross gw gwt weight wt wgt mass 毛重 重量 箱重""",
    "total_weight": "totalweight totalgrossweight totalwt 总重 總重 总重量 总毛重",
    "full_empty": "fe ef lfe fullempty emptyfull ladenempty fullorempty 空重 重空 空重箱 箱状态",
    "empty": "empty isempty 空箱",
    "reefer": "reeflive reefalive livereefer operationreefer reefer 冷藏 插电",
    "temperature": "reeftemp reefertemp temp temperature settemp setpoint 温度 设定温度 冷藏温度",
    "dangerous": """imodg dg imo imdg imoclass imdgclass dgclass hazardous hazmat dangerous
        dangerousgoods unno unnumber 危类 危险品 危品 危险品类别 危险品等级""",
    "out_of_gauge": """oog oogheight oogright oogleft oogfront oogback outofgauge overheight
        overwidth overlength 超限 超高 超宽 超长""",
    "priority": "",  # a 1 may mean first or last, so only a column map gives it
    "slot": "slot slotposition cell stowage stowposition stowageposition position 船箱位 贝位",
    "bay": "bay vbybayid",
    "row": "row vrwrowno",
    "tier": "tier vtrtierno",
}
_MEANINGS = {
    name: (meaning, rank)
    for meaning, names in _NAMES.items()
    for rank, name in enumerate(names.split())
}
_TOTAL = re.compile(
    r"(grand|sub)? ?-?totals?\b|sum\b|(合 *计|总 *计|小 *计|共 *计|合計|總計|汇总)|"
    r".{1,20}( (sub)?total|合计|小计|汇总):?$"
)
_ASIDE = re.compile(r"(remarks?|notes?|comments?|no\.?|#|备注|序号)$")


class Header(NamedTuple):
    meaning: Meaning
    rank: int
    unit: Unit | None


@lru_cache(maxsize=4096)
def recognise(cell: str) -> Header | None:
    """Case, punctuation, units and notes in brackets are passed over; so is a translation."""
    text = folded(cell[:100]).replace("#", " no")
    bare = re.sub(r"[(\[【].*?[)\]】]", " ", text)
    for part in (bare, re.sub(r"[\0-\x7f]", "", bare), re.sub(r"[^\0-\x7f]", " ", bare)):
        words = [word for word in re.findall(r"[^\W_]+", part) if word not in ("in", "ft")]
        name = "".join(words)
        stems = [name, *(name.removesuffix(word) for word in UNIT_WORDS if name.endswith(word))]
        for stem in stems:
            meaning, rank = _MEANINGS.get(stem, (None, 0))
            if meaning in ("weight", "total_weight"):
                return Header(meaning, rank, unit_in(text) or UNIT_WORDS.get(name[len(stem) :]))
            if meaning and stem == name:
                return Header(meaning, rank, None)
    return None


def unit_in(header: str) -> Unit | None:
    words = re.findall(r"[a-z]+|公斤|千克|[吨噸磅]", folded(header))
    return next((UNIT_WORDS[word] for word in words if word in UNIT_WORDS), None)


def is_total(cell: str) -> bool:
    return bool(_TOTAL.match(folded(cell)))


def is_aside(header: str) -> bool:
    """Whether a column of a matrix holds totals or remarks, and so names no port."""
    return is_total(header) or bool(_ASIDE.match(folded(header)))
