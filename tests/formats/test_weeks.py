"""Dates and weeks in a booking list."""

import re
from datetime import date, datetime

import pytest

from tests.builders import line, scenario
from tests.formats.lists import read, xlsx
from voyagesim import InputError
from voyagesim.formats.scenario.read import with_overrides

HEADER = "POL", "POD", "Type", "Qty", "Weight (t)"


def listed(header, *cells):
    rows = (f'"{cell}",A,B,20GP,{n},10' for n, cell in enumerate(cells, 1))
    return "\n".join([",".join((header, *HEADER)), *rows])


def loaded(folder, content, service=None, actual=None, cargo=(), **files):
    for role, text in ("forecast", content), ("actual", actual):
        if text:
            (path := folder / role).write_bytes(text.encode() if isinstance(text, str) else text)
            files[role] = str(path)
    base = scenario(*cargo, service={"interval_days": 7} if service is None else service or None)
    return with_overrides(base, {f"files.{key}": value for key, value in files.items()})


def weeks(sailed):
    return [(each.week, each.weekday, each.count) for each in sailed.cargo]


@pytest.mark.parametrize(
    ("header", "one", "other"),
    [
        ("Date", "2026-01-02", "2026-01-16"),
        ("ETD", "2026/1/2 08:30", "2026-01-16T23:00:00+08:00"),
        ("Sailing date", "02/01/2026", "16/01/2026"),
        ("booking_date", "1/2/26", "1/16/26"),
        ("DATE (dd.mm.yyyy)", "02.01.2026", "16.01.2026"),
        ("Date", "2-Jan-26", "Friday, January 16th, 2026"),
        ("Date", "20260102", "46038"),
        ("开航日期 ETD", "2026年1月2日", "２０２６年１月１６日 周五"),
        ("Week commencing", "2026-01-02", "46038"),
    ],
)
def test_dates_in_any_spelling(tmp_path, header, one, other):
    assert weeks(loaded(tmp_path, listed(header, one, other))) == [(1, 5, 1), (3, 5, 2)]


@pytest.mark.parametrize(
    ("header", "one", "other"),
    [
        ("Week", "3.7E+01", "39.00"),
        ("Week no.", "W01", "week 3"),
        ("Date", "2026-W53", "2027W02"),
        ("ISO week", "202552", "2/2026"),
        ("WK", "26W01", "W03 2026"),
        ("周次", "第九周", "第十一周"),
        ("周", "2025年第52周", "2026年第2周"),
    ],
)
def test_weeks_in_any_spelling(tmp_path, header, one, other):
    assert weeks(loaded(tmp_path, listed(header, one, other))) == [(1, None, 1), (3, None, 2)]


def test_the_dates_of_a_workbook(tmp_path):
    days = date(2026, 1, 2), datetime(2026, 1, 16, 9, 30)
    book = xlsx([["ETD", *HEADER], *([day, "A", "B", "20GP", 1, 10] for day in days)])
    assert weeks(loaded(tmp_path, book)) == [(1, 5, 1), (3, 5, 1)]


@pytest.mark.parametrize(
    ("header", "cells", "message"),
    [
        ("Date", ["2026-01-02", "2062-01-09"], "row 3: lies 1,880 weeks after"),
        ("Week", ["52", "1"], "row 3.* may be of another year"),
        ("Week", ["2026-W01", "2"], "row 3.* may be of another year"),
    ],
)
def test_what_is_unclear_stops_a_service_but_not_a_voyage(tmp_path, caplog, header, cells, message):
    with pytest.raises(InputError, match=message):
        loaded(tmp_path, listed(header, *cells))
    assert weeks(loaded(tmp_path, listed(header, *cells), service=False)) == [(None, None, 3)]
    assert "all of it is booked on this one voyage" in caplog.text


@pytest.mark.parametrize(
    ("cells", "message"),
    [
        (["01/02/2026", "01/03/2026"], "row 2.*'01/02/2026' can be read in more than one"),
        (["13/02/2026", "02/13/2026"], "row 3.* is no date or week"),
        (["2026-01-02", ""], "row 3.* is blank"),
        (["1月2日", "1月9日"], "is not a whole date"),
    ],
)
def test_unclear_dates_that_show_no_history_only_warn_unless_asked_for(
    tmp_path, caplog, cells, message
):
    """Releases 0.1 and 0.2 read no dates, and their scenarios must still open."""
    text = listed("Date", *cells)
    assert weeks(loaded(tmp_path, text)) == [(None, None, 3)]
    assert re.search(message, caplog.text)
    assert "all of it is booked on every sailing" in caplog.text
    with pytest.raises(InputError, match=message):
        loaded(tmp_path, text, columns={"date": "Date"})


def test_a_blank_date_stops_a_history(tmp_path):
    with pytest.raises(InputError, match=r"row 4.* is blank"):
        loaded(tmp_path, listed("Date", "2026-01-02", "2026-01-09", ""))


def test_options_settle_the_order_take_one_week_or_switch_dates_off(tmp_path):
    text = listed("Date", "01/02/2026", "01/09/2026")
    assert weeks(loaded(tmp_path, text, date_order="mdy")) == [(1, 5, 1), (2, 5, 2)]
    assert weeks(loaded(tmp_path, text, date_order="dmy")) == [(1, 7, 1), (32, 2, 2)]
    assert weeks(loaded(tmp_path, text, date_order="mdy", week=2)) == [(None, None, 2)]
    assert weeks(loaded(tmp_path, text, columns={"date": ""})) == [(None, None, 3)]
    with pytest.raises(InputError, match="week: 3 has no bookings"):
        loaded(tmp_path, text, date_order="mdy", week=3)


@pytest.mark.parametrize(("interval_days", "lines"), [(7, 1), (3.5, 2)])
def test_dates_within_one_interval_are_no_history(tmp_path, interval_days, lines):
    text = listed("ETD", "2026-01-06", "2026-01-09")
    assert len(loaded(tmp_path, text, {"interval_days": interval_days}).cargo) == lines


def test_dates_under_an_unknown_header_are_named(tmp_path):
    [warning] = read(tmp_path, listed("Gate-in date", "2026-01-02", "2026-01-09")).warnings
    assert (
        "holds several weeks, and is not used; if it says when each row sails, set col" in warning
    )


def test_a_box_may_come_back_in_another_week(tmp_path):
    text = "Date,Container No,POL,POD,Type,Weight (t)\n2026-01-05,SYNU0000011,A,B,20GP,10\n"
    again = "2026-01-{},SYNU0000011,A,B,20GP,10"
    assert [b.ids for b in loaded(tmp_path, text + again.format(12)).cargo] == [
        ("SYNU0000011",),
        (),
    ]
    with pytest.raises(InputError, match=r"row 3: box 'SYNU0000011' is also in row 2"):
        read(tmp_path, text + again.format(11))


def test_an_actual_list_replaces_the_weeks_that_it_names(tmp_path):
    forecast = listed("Week", 1, 2, 3)
    sailed = loaded(tmp_path, forecast, actual=listed("Week", 2))
    assert [(b.week, b.count, b.turning_up) for b in sailed.cargo] == [
        (1, 1, 1),
        (2, 2, 1),
        (3, 3, 3),
    ]
    sailed = loaded(tmp_path, None, actual=listed("Week", 1, 2), cargo=[line("AB", 5)])
    assert [(b.week, b.turning_up) for b in sailed.cargo] == [(None, 0), (1, 1), (2, 2)]
    with pytest.raises(InputError, match="gives no weeks"):
        loaded(tmp_path, forecast, actual=listed("Note", "x"))
