"""Name each cell of a wide table, so that page.css can show its rows as cards on a phone."""

import re
from itertools import chain, repeat

# Safe on a rendered page, where a user's text holds no "<" and no quotes.
_TABLE = re.compile(r"<table([^>]*)>(.*?</thead>)(.*?</table>)", re.DOTALL)
_HEADER = re.compile(r"<th\b[^>]*>(.*?)</th>", re.DOTALL)
_CELL = re.compile(r"<t[dh]\b")
_MOST_COLUMNS = 3  # that fit any phone as they are


def with_named_cells(html: str) -> str:
    return _TABLE.sub(_named_table, html)


def _named_table(table: re.Match[str]) -> str:
    attributes, head, body = table.groups()
    names = [" ".join(re.sub("<.*?>", " ", name).split()) for name in _HEADER.findall(head)]
    if len(names) <= _MOST_COLUMNS:
        return table[0]
    rows = (_named_row(row, names) for row in body.split("</tr>"))
    return f"<table{attributes} data-cards>{head}{'</tr>'.join(rows)}"


def _named_row(row: str, names: list[str]) -> str:
    left = chain(names, repeat(""))
    return _CELL.sub(lambda cell: f'{cell[0]} data-name="{next(left)}"', row)
