"""Whether a booking stands."""

import re
from functools import lru_cache
from typing import Literal

from voyagesim.formats.cargo.values import folded

Status = Literal["firm", "cancelled", "doubtful"]

_CANCELLED = (
    r"cancel(?:l?ed|lation)?|canc|cxl|cxld|cncl|cnx|void(?:ed)?|deleted|withdrawn|rejected|declined"
    r"|no ?show|shut ?out|取消|退关|退载|退舱|作废|撤销|撤单|删除|拒绝"
)
_WORDS: dict[Status, str] = {
    "cancelled": rf"(booking )?(已|订舱)?({_CANCELLED})( booking| by .+| on .+| *\(.*\))?",
    "firm": r"confirmed|confirm|cfm|booked|firm|ok|active|accepted|approved|released|valid|new|open"
    r"|amended|planned|loaded|gated? ?in|in yard|arrived|ready|on ?board|shipped"
    r"|已?(确认|订舱|放行|进场|进港|装船|配载|接受)|正常|有效",
    "doubtful": r"pending|tentative|provisional|requested|unconfirmed|not confirmed|wait ?list(ed)?"
    r"|stand ?by|(on |customs )?hold|rolled( over)?|roll ?over|postponed|draft|inactive"
    r"|待确认|未确认|待定|候补|暂扣|扣留|未放行|甩箱|改配|漏装",
}


@lru_cache(maxsize=4096)
def booking_status(text: str) -> Status | None:
    words = re.sub(r"[\s_.!-]+", " ", folded(text[:100])).strip()
    return next((name for name, pattern in _WORDS.items() if re.fullmatch(pattern, words)), None)


def mentions_cancelling(text: str) -> bool:
    return bool(re.search(rf"(?<![a-z])({_CANCELLED})(?![a-z])", text))
