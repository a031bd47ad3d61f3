"""The names that columns go by, in English and Chinese."""

import re
from functools import lru_cache
from typing import NamedTuple

from voyagesim.formats.cargo.lines import Meaning, Unit
from voyagesim.formats.cargo.values import UNIT_WORDS, folded

# Where a sheet has two columns of one meaning, the earlier name here is preferred. A feeder
# discharges at the first port that a booking names, and a port says more than its terminal's code.
_NAMES: dict[Meaning, str] = {
    "id": """containerno containernumber containerid containernr containernum cntrno cntrnumber
        cntrid ctnno ctrno contno boxno boxnumber boxid equipmentno equipmentid equipmentnumber
        unitno unitid unitnumber 箱号 箱號 集装箱号 集装箱箱号 柜号 container cntr box id""",
    "from": """feederpol pol portofloading loadport loadingport portofload 装货港 裝貨港 装港 装船港
        装运港 起运港码头 起运港 启运港 始发港 出发港 起点 from fromport
        polterminal loadterminal loadingterminal 装货码头 装船码头 origin originport
        placeofreceipt""",
    "to": """feederpod bargepod spod firstpod 1stpod pod1 nextpod pod portofdischarge dischargeport
        dischargingport dischport unloadingport portofunloading discharge 卸货港 卸貨港 卸港 卸船港
        干线码头 transhipmentport transshipmentport tsport 中转港 to toport
        podterminal dischargeterminal dischargingterminal 卸货码头 卸船码头
        dstport destination destinationport portofdestination dest 目的港 目的港码头 到达港 终点
        destinationterminal 目的码头 pod2 2ndpod secondpod fpod finalpod finaldischargeport
        finaldestination 最终目的港 placeofdelivery 目的地""",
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
    "count_and_type": "箱型箱量 箱量箱型 柜型柜量",
    "status": "bookingstatus status state 订舱状态 状态",
    "cancelled": "cancelled canceled iscancelled cancel void deleted 取消 是否取消 退关 是否退关",
    "weight": """vgm vgmweight verifiedgrossmass verifiedweight vgm重量 核实重量 箱货总重
        weightperbox unitweight averageweight avgweight 单箱重量 单箱重 单箱毛重 均重 平均重量
        grossweight grosswt grosswgt grossmass gross gw gwt 毛重 weight wt wgt mass 重量
        containerweight boxweight 箱重""",
    "total_weight": "totalweight totalgrossweight totalwt 总重 總重 总重量 总毛重",
    "net_weight": """cargogrossweight cargoweight cargowt goodsweight 货重 貨重 货物重量 货物毛重
        netweight nettweight netwt netmass net nett nw 净重 淨重""",
    "total_net_weight": "totalcargoweight totalnetweight 总货重 总净重",
    "tare": "tare tareweight tarewt taremass emptyweight 皮重 箱皮重 自重 箱自重 空箱重 空箱重量",
    "weight_unit": "weightunit wtunit weightuom unitofweight 重量单位",
    "verified": "",  # a VGM column that says yes or no
    "cargo_class": "",  # known by its values
    "full_empty": "fe ef lfe fullempty emptyfull ladenempty fullorempty 空重 重空 空重箱 箱状态",
    "empty": "empty isempty 空箱",
    "reefer": "reeflive reefalive livereefer operationreefer reefer 冷藏插电 冷藏 插电",
    "temperature": """reeftemp reefertemp temp temperature settemp setpoint 温度 设定温度
        冷藏温度""",
    "temperature_unit": "tempunit temperatureunit tempuom 温度单位",
    "dangerous": """imodg dg imo imdg hazardous hazmat hazard dangerous dangerousgoods
        危险品 危品""",
    "imdg": """imoclass imdgclass dgclass hazardclass hazclass unclass 危类 危险品类别
        危险品等级""",
    "imdg_subsidiary": """subsidiary subsidiaryclass subsidiaryclasses subsidiaryrisk
        subsidiaryhazard subrisk 副危险性 副危 次危险性 次要危险性""",
    "un_number": "unno unnumber un unnr undg undgno uncode 联合国编号 un编号 un号",
    "flash_point": "flashpoint flashpt 闪点",
    "operator": "operator boxoperator containeroperator boxopr opr carrier 箱主 持箱人",
    "booking": "bookingno bookingnumber booking 订舱号 blno blnumber bl bookingorbl 提单号",
    "seal": "sealno sealnumber seal 封号 铅封号",
    "extras": "othersegments otherbapliesegments 其他报文段",
    "out_of_gauge": "oog outofgauge 超限",
    "over_height": "oogheight oogtop overheight 超高",
    "over_width": """oogright oogleft oogwidth overwidth overwidthleft overwidthright overleft
        overright 超宽 左超 右超 左超宽 右超宽""",
    "over_length": "oogfront oogback ooglength overlength overfront overback 超长 前超 后超",
    "freight": """freightperbox unitfreight freightrate freight oceanfreight rate unitprice price
        单箱运费 运价 运费 海运费 单价""",
    "total_freight": "totalfreight freighttotal freightamount 总运费 运费合计 运费总额",
    "currency": "currency ccy 币种 币别",
    "priority": "priority2first 优先级2最先",  # else a 1 may mean first or last
    "slot": """slot slotposition cell cellposition stowage stowposition stowageposition stowagecell
        bayrowtier 船箱位 贝位 倍位 贝位号 箱位 积载位置 position""",
    "bay": "bay bayno vbybayid 贝 贝号 倍 倍号 貝 行 行号",
    "row": "row rowno vrwrowno 列 列号 列位 排 排号 排位",
    "tier": "tier tierno vtrtierno 层 层号 层位 層",
}
# Odd ranks are left for headers that only contain a name.
_MEANINGS = {
    name: (meaning, 2 * rank)
    for meaning, names in _NAMES.items()
    for rank, name in enumerate(names.split())
}
_WEIGHTS = ("weight", "total_weight", "net_weight", "total_net_weight", "tare")
_MEASURES = (
    *_WEIGHTS,
    "temperature",
    "flash_point",
    "over_height",
    "over_width",
    "freight",
    "total_freight",
)
_OTHER_UNITS = ("c", "f", "cm", "mm", "m", "cny", "rmb", "usd", "eur")
# Too common to mean anything inside a longer header.
_WEAK = """id box container cntr to from len lg state net gross mass rate price position cell
    slot bay row tier units boxes containers forecast booked actual empty height length un void
    cancel origin"""
_SUMMED: dict[Meaning, Meaning] = {
    "weight": "total_weight",
    "net_weight": "total_net_weight",
    "freight": "total_freight",
}
_WHICH_PORT = {
    "finalpod": "final ultimate last second 2nd ocean mother 最终 二程",
    "feederpod": "feeder barge first 1st 支线 一程",
    "podterminal": "terminal 码头",
}
# A header with one of these is about something else than the name that it contains.
_ELSEWHERE = re.compile(
    r"\b(date|time|eta|etd|cut ?off|max|maximum|min|limit|allowed|capacity|method|by|party|agent"
    r"|country|remarks?|yard|truck|vessel|ship|seal|packages?|pkgs?|pieces|cartons|pallets"
    r"|previous|old|diff|difference|group|terms?|charges?|fee|cost|surcharge|teu)\b"
    r"|日期|时间|最大|限重|方式|方法|代理|备注|堆场|场箱|车|船名|件|包装|条款|附加"
)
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
    """Look up a header, ignoring case, punctuation, units, bracketed notes and translations."""
    text = folded(cell[:100]).replace("#", " no")
    bare = re.sub(r"[(\[【].*?[)\]】]", " ", text)
    found = _named(text, text) or _named(bare, text)
    for part in re.sub(r"[\0-\x7f]", "", bare), re.sub(r"[^\0-\x7f]", " ", bare):
        found = found or _named(part, text)
    # A note in brackets can change the meaning: "Weight (net)", "POD (final)".
    words = [word for word in _words(text) if word not in UNIT_WORDS]
    return (bare != text and _named(" ".join(words[-1:] + words[:-1]), text)) or found


def _named(part: str, text: str) -> Header | None:
    name = "".join(word for word in _words(part) if word not in ("in", "ft"))
    for unit in ("", *UNIT_WORDS, *_OTHER_UNITS):
        if name.endswith(unit) and (stem := name.removesuffix(unit)) in _MEANINGS:
            meaning, rank = _MEANINGS[stem]
            if meaning in _WEIGHTS:
                return Header(meaning, rank, unit_in(text) or UNIT_WORDS.get(unit))
            if not unit or (meaning in _MEASURES and unit in _OTHER_UNITS):
                return Header(meaning, rank, None)
    return None


def _words(text: str) -> list[str]:
    return re.findall(r"[^\W_]+", text)


@lru_cache(maxsize=4096)
def names_within(cell: str) -> tuple[Header, ...]:
    """Return what a longer header such as "Container ISO" may mean, the likeliest first."""
    text = folded(re.sub(r"(?<=[a-z])(?=[A-Z])", " ", cell[:100])).replace("#", " no")
    words = re.findall(r"[a-z0-9]+|[^\W_]", text)  # Chinese has no spaces, so each character
    if _ELSEWHERE.search(text.replace("_", " ")):
        return ()
    runs = {"".join(words[a:b]) for b in range(len(words) + 1) for a in range(b)}
    if {"weight", "wt", "wgt", "mass", "重"} & runs:
        runs |= {f"{word}weight" for word in ("cargo", "goods", "net", "gross") if word in runs}
    names = [name for name in runs - set(_WEAK.split()) if name in _MEANINGS and len(name) > 1]
    names.sort(key=lambda name: (name not in ("tare", "vgm"), -len(name), name))
    summed = _SUMMED if runs & {"total", "sum", "总", "合计"} else {}
    meanings = ((summed.get(_MEANINGS[n][0], _MEANINGS[n][0]), n) for n in names)
    return tuple(Header(meaning, _rank_within(n, runs), unit_in(text)) for meaning, n in meanings)


def _rank_within(name: str, words: set[str]) -> int:
    """Rank a name inside a header. Words such as "final" change a discharge port's rank."""
    if _MEANINGS[name][0] == "to":
        name = next((like for like, said in _WHICH_PORT.items() if words & set(said.split())), name)
    return _MEANINGS[name][1] + 1


def unit_in(header: str) -> Unit | None:
    words = re.findall(r"[a-z]+|公斤|千克|[吨噸磅]", folded(header))
    return next((UNIT_WORDS[word] for word in words if word in UNIT_WORDS), None)


def is_total(cell: str) -> bool:
    return bool(_TOTAL.match(folded(cell)))


def is_aside(header: str) -> bool:
    """Say whether a column of a matrix holds totals or remarks, and so names no port."""
    return is_total(header) or bool(_ASIDE.match(folded(header)))
