"""A voyage's dates, tables and charts, with no browser."""

import io
import re
from dataclasses import replace
from itertools import combinations
from pathlib import Path

import pytest
from rich.console import Console

from tests.builders import RollsAll, line, scenario
from tests.cli.running import voyagesim
from tests.report.voyages import HULL, InRows, fleet, on_the_river, special_cargo
from voyagesim import load_record, save_record, simulate
from voyagesim.formats.data.words import ENGLISH, words_in
from voyagesim.model.decision import Outlook
from voyagesim.report.dates import Calendar
from voyagesim.report.html.depths import depth_chart
from voyagesim.report.html.limits import limit_charts
from voyagesim.report.html.timeline import time_distance
from voyagesim.report.html.voyage import voyage_page
from voyagesim.report.kpis import kpi_groups
from voyagesim.report.voyage import show_voyage

ROOT = Path(__file__).parents[2]
STATUSES = (
    *("optimal", "feasible", "violated", "budget spent", "infeasible", "failed", "off"),
    *("published", "no plan", "confirmed", "improved", "no gain"),
)


@pytest.fixture(scope="module")
def ships():
    return fleet()


def shown(record, **options):
    console = Console(file=io.StringIO(), width=80)
    show_voyage(console, record, **options)
    return console.file.getvalue()


def marks(chart, look):
    return [mark for mark in chart.marks if mark.attributes["class"] == look]


def with_outlooks(record):
    outlook = Outlook(6, 1234, 1200, 0.028, "feasible", "budget spent", 0, 0, 15, cargo_gap=0.125)
    return replace(record, calls=tuple(replace(call, outlook=outlook) for call in record.calls))


def test_hours_are_dates_to_the_nearest_minute():
    record = simulate(scenario(start_date="2026-12-13"), policy=RollsAll)
    calendar = Calendar(record)
    assert calendar.moment(448.23) == "31 Dec 16:14"
    assert calendar.moment(455.999) == "1 Jan 00:00"
    assert calendar.clock_since(23, 26.5) == "02:30+1"
    assert Calendar(record, words_in("zh")).day(456, year=True) == "2027年1月1日"


def test_a_voyage_of_over_a_year_names_the_year(ships):
    assert Calendar(replace(ships, kpis=replace(ships.kpis, hours=9000))).day(0) == "1 Feb 2026"


def test_a_fleets_calls_name_their_ship_and_date(ships):
    assert re.search(r"^ *8 +2 Wanzhou +1 Feb 06:00 ", shown(ships), re.MULTILINE)


@pytest.mark.parametrize("port", ["Yichang", "Zhangjiagang", "Terminal " * 9])
def test_no_figure_is_cut_at_80_columns(port):
    calls = [{"port": "A", "km": 900}, {"port": port, "km": 500}, {"port": "C", "km": 0}]
    voyage = on_the_river(line("AC", 1500), calls=calls, service={"ships": 2})
    out = shown(with_outlooks(simulate(voyage, policy=InRows)), plans=True)
    assert "…" not in out
    assert "1 Feb 00:00" in out


def test_the_solvers_figures_wait_for_plans():
    record = with_outlooks(simulate(special_cargo(), policy=InRows))
    assert not re.search("a bay|arcs|ccupancy|2.8%|12.5%", shown(record))
    assert re.search("12.5% budget spent +15 +6 +1234 +1200 2.8%", shown(record, plans=True))


@pytest.mark.parametrize("status", STATUSES)
def test_every_status_is_documented_and_translated(status):
    assert f"`{status}`" in (ROOT / "docs/reference/record.md").read_text("utf-8")
    assert words_in("zh")(status) != status


def test_the_deepest_draft_stands_beside_the_reach_that_bound_it():
    record = simulate(special_cargo(), policy=InRows)  # deepest below Yichang, in February
    lines = {line.name: line for line in kpi_groups(record)["The ship"]}
    assert lines["max_draft_m"].limit == "≤ 3.50"


def test_without_freight_there_is_no_profit_to_show():
    record = simulate(scenario(line("AC", 2), costs={"per_move": 5}), policy=InRows)
    groups = kpi_groups(record)
    assert [line[1:3] for line in groups["Money"]] == [("Cost", "20"), ("Cost a TEU", "10")]
    assert [line.name for line in groups["Cost by kind"]] == ["move_cost"]


@pytest.mark.parametrize(("start_date", "too_deep"), [("2026-09-20", False), ("2026-09-30", True)])
def test_the_river_is_drawn_in_the_month_that_she_passes(start_date, too_deep):
    """Drawing 4 m, she is still above Yichang when September's 4.5 m fall to 3.8."""
    voyage = on_the_river(hull=HULL | {"lightship_t": 2000}, start_date=start_date)
    record = simulate(voyage, policy=RollsAll)
    chart = depth_chart(record, ENGLISH)
    tip = f"Yichang to Jingzhou: depth {3.8 if too_deep else 4.5:.2f} m, draft 4.00 m"
    assert tip in [mark.tip for mark in marks(chart, "water")]
    assert chart.has("outside") == too_deep == (record.kpis.violations > 0)


def test_there_is_no_river_to_draw_without_a_hull_or_a_depth():
    for voyage in scenario(vessel={"hull": HULL}), on_the_river(hull=None):
        assert depth_chart(simulate(voyage, policy=RollsAll), ENGLISH) is None


def test_a_fleets_limits_are_ranges_by_port(ships):
    load = next(limit_charts(ships))
    assert [bar.tip for bar in marks(load, "bar")] == [
        "Wanzhou: 8; limit 16",
        "Yichang: 8; limit 16",
        "Wuhan: 2; limit 16",
    ]
    assert len(marks(load, "median")) == 3


def test_ships_that_wait_together_are_drawn_side_by_side(ships):
    (chart,) = time_distance(ships)
    waits = [
        [float(mark.attributes[name]) for name in ("x", "y", "width", "height")]
        for mark in marks(chart, "waiting")
    ]
    together = [
        abs(one[1] - other[1])
        for one, other in combinations(waits, 2)
        if min(one[0] + one[2], other[0] + other[2]) - max(one[0], other[0]) > 2
    ]
    assert len(together) >= 6
    assert min(together) >= waits[0][3]


def test_a_record_of_the_first_release_still_draws():
    record = load_record(ROOT / "tests/samples/record-1.json")
    assert "Good practice" not in shown(record, plans=True)
    assert f"<b>{record.kpis.carried_teu:,}</b>" in voyage_page(record, lang="zh")


@pytest.mark.parametrize("command", ["run", "replay", "report"])
def test_lang_reaches_the_page(command, tmp_path):
    save_record(simulate(special_cargo(), policy=InRows), record := tmp_path / "voyage.json")
    words = {
        "run": ("run", "overbooked", "--policy", "greedy", "--html"),
        "replay": ("replay", record, "--html"),
        "report": ("report", record, "--out"),
    }[command]
    refused = voyagesim(*words, page := tmp_path / "page.html", "--lang", "fr")
    assert (refused.status, page.exists()) == (2, False)
    assert "give en or zh" in refused.err
    voyagesim(*words, page, "--lang", "zh")
    assert "<h2>贝位图</h2>" in page.read_text("utf-8")
