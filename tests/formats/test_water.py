"""Gauge files, bulletins, and what a scenario says of the built-in river."""

import pickle
from datetime import date
from pathlib import Path

import pytest
import xlsxwriter

from voyagesim import InputError, load_scenario, simulate
from voyagesim.formats.scenario.read import scenario_inputs, scenario_to_toml

DEEPER = Path(__file__).parents[1] / "cases/voyages/deeper.toml"
LEVELS = [(date(2026, 12, 12), 1.42), (date(2026, 12, 13), -0.05), (date(2026, 12, 15), 1.125)]


def river(**tables):
    base = {"calls": [{"port": "Yichang"}, {"port": "Wuhan"}], "vessel": {"preset": "river-100"}}
    return load_scenario(base | {"start_date": "2026-12-21", "river": tables})


def depth_m(scenario, km, day=0, known_on=None):
    water = scenario.water() if known_on is None else scenario.water().known_at(24 * known_on)
    return round(water.leg_at(km, km + 1, 24 * day).max_draft_m + 0.3, 3)


def gauge(tmp_path, text, encoding="utf-8", **options):
    (tmp_path / "g.csv").write_text(text, encoding)
    return river(gauges=[{"name": "Hankou", "file": str(tmp_path / "g.csv")} | options])


def bulletin(tmp_path, text, **options):
    (tmp_path / "b.csv").write_text(text, "utf-8")
    return river(depths=[{"file": str(tmp_path / "b.csv")} | options])


def test_a_published_depth_replaces_the_built_in_one():
    record = simulate(DEEPER, policy="greedy")
    assert (record.calls[0].limits.max_draft_m, record.kpis.rolled_teu) == (3.9, 0)


@pytest.mark.parametrize(
    ("reach", "depths_m"),
    [
        ({"name": "宜昌至荆州", "depth_m": 5}, [3.8, 5, 5]),
        ({"name": "宜昌—城陵矶河段", "depth_m": 3}, [3, 3, 3]),
        ({"name": "dredged", "from_km": 1600, "to_km": 1700, "depth_m": 6}, [3.8, 3.8, 6]),
        ({"name": "宜昌至荆州", "from_km": 1600, "to_km": 1677, "depth_m": 6}, [3.8, 3.8, 6]),
        ({"name": "race", "from_km": 1300, "to_km": 1700, "current_kmh": 5}, [3.8, 3.8, 3.8]),
    ],
)
def test_a_reach_is_found_by_its_name_or_its_kilometres(reach, depths_m):
    assert [depth_m(river(reaches=[reach]), km) for km in (1400, 1550, 1672)] == depths_m


def test_the_wuhan_bridge_has_more_room_in_winter():
    heights_m = [river().water().leg_at(1100, 1000, 24 * d).max_air_draft_m for d in (20, 200)]
    assert heights_m == [25, 17]


@pytest.mark.parametrize(
    ("text", "options"),
    [
        ("date,level\n2026-12-12,1.42\n2026-12-13,-0.05\n2026-12-14,\n2026-12-15,1.125", {}),
        ("Pegel\n\nDatum;W [cm]\n15.12.2026;112,5\n13.12.2026;-5\n12.12.2026;142", {}),
        ("Date,Yichang,HANKOU (m)\n12/12/2026,9,1.42\n12/13/2026,9,−.05\n12/15/2026,9,1.125", {}),
        (
            "day\tx\n12 Dec 2026 08:00\t142\n13-Dec-26\t-5\n46370\tNA\n20261215\t112.5",
            {"unit": "CM"},
        ),
        (
            "日期,汉口,宜昌\n2026年12月12日,1.42,1\n2026/12/13,-0.05,1\n2026.12.15,1.125,缺测",
            {"column": "汉口"},
        ),
    ],
)
def test_a_gauge_file_is_read_in_any_ordinary_spelling(tmp_path, text, options):
    [read] = gauge(tmp_path, text, **options).river.gauges
    assert list(read.readings_m.readings()) == LEVELS
    assert read.readings_m.level_m(date(2026, 12, 14).toordinal()) == -0.05


@pytest.mark.parametrize(
    ("cells", "levels_m"),
    [
        ("120 1.034", [1.2, 10.34]),
        ("120,5 1.034", [1.205, 10.34]),
        ("120.5 99.120", [1.205, 0.9912]),
    ],
)
def test_the_other_cells_say_what_a_point_means(tmp_path, cells, levels_m):
    text = "date;cm\n2026-12-01;{}\n2026-12-02;{}".format(*cells.split())
    [read] = gauge(tmp_path, text).river.gauges
    assert [level_m for _, level_m in read.readings_m.readings()] == levels_m


def test_a_workbook_is_read_and_a_scenario_is_saved_with_its_readings(tmp_path):
    with xlsxwriter.Workbook(tmp_path / "g.xlsx", {"default_date_format": "dd/mm/yy"}) as book:
        sheet = book.add_worksheet()
        for row, cells in enumerate([("date", "level"), *LEVELS]):
            sheet.write_row(row, 0, cells)
    scenario = river(gauges=[{"name": "G", "file": str(tmp_path / "g.xlsx")}])
    (tmp_path / "whole.toml").write_text(scenario_to_toml(scenario), "utf-8")
    series = scenario.river.gauges[0].readings_m
    assert list(series.readings()) == LEVELS
    assert load_scenario(tmp_path / "whole.toml") == scenario
    assert pickle.loads(pickle.dumps(scenario)).river.gauges[0].readings_m is series


@pytest.mark.parametrize(
    ("text", "options", "words"),
    [
        ("date,x\n01/02/2026,1\n02/02/2026,1", {}, "row 2, column A.*set date_order"),
        ("date,x\n2026-02-30,1", {}, "row 2, column A.*is no date"),
        ("date,x\n2026-02-01,1\n2026-02-01,2", {}, "one reading a day"),
        ("date,x\n2026-02-01,1\n2026-02-02,-999", {}, "row 3, column B.*leave a gap blank"),
        ("date,x\n2026-02-01,low", {}, "is no figure in m"),
        ("date,x\n2026-02-01,1,42", {}, "more cells than the header"),
        ("date,x_cm\n2026-02-01,142", {"unit": "m"}, "is in cm"),
        ("date,x,y\n2026-02-01,1,2", {}, "has no column 'Hankou'"),
        ("date,x\n2026-02-01,", {}, "has no reading"),
        ("when,x\n2026-02-01,1", {}, "date_column"),
        ("date,x\n2026-02-01,1", {"colum": "x"}, "did you mean 'column'"),
    ],
)
def test_a_doubtful_gauge_file_is_refused(tmp_path, text, options, words):
    with pytest.raises(InputError, match=words):
        gauge(tmp_path, text, **options)


@pytest.mark.parametrize(
    ("rule", "words"),
    [
        ({"gauge": "G"}, "half a rule"),
        ({"gauge": "H", "depth_at_zero_m": 1}, "no gauge 'H'"),
        ({"gauge": "G", "depth_at_zero_m": 1}, "before the first reading"),
    ],
)
def test_a_reach_needs_a_gauge_that_has_been_read(rule, words):
    late = {"name": "G", "readings_m": {"2027-01-01": 1}}
    with pytest.raises(InputError, match=words):
        river(gauges=[late], reaches=[{"name": "宜昌至荆州"} | rule])


def test_a_dated_depth_holds_until_the_next_or_for_a_month(tmp_path):
    text = "日期,河段,维护水深(米)\n2026-12-22,宜昌至城陵矶,4.2\n2026-12-24,荆州至城陵矶,3.5"
    dated = bulletin(tmp_path, text)
    assert [depth_m(dated, 1400, day) for day in (0, 1, 3, 33, 34)] == [3.8, 4.2, 3.5, 3.5, 3.8]
    assert [depth_m(dated, 1600, day) for day in (3, 31, 32)] == [4.2, 4.2, 3.8]


def test_a_depth_by_kilometre_is_not_known_before_it_is_published(tmp_path):
    text = "from_km,to_km,depth_m,until,published\n1390,1410,3,2026-12-26,2026-12-23"
    dated = bulletin(tmp_path, text, first_day="2026-12-25")
    assert [depth_m(dated, 1400, day) for day in (3, 4, 5, 6)] == [3.8, 3, 3, 3.8]
    assert [depth_m(dated, 1400, 4, known_on=day) for day in (1, 2)] == [3.8, 3]


@pytest.mark.parametrize(
    ("text", "words"),
    [
        (
            "date,reach,depth\n2026-12-22,Yichang to Jinzhou,4",
            "row 2.*did you mean 'Yichang to Jing",
        ),
        ("reach,depth\n宜昌至荆州,4", "no column of dates"),
        ("date,reach,depth\n,宜昌至荆州,4", "row 2: has no date"),
        ("date,reach,depth\n2026-12-22,宜昌至荆州,420", "set unit"),
    ],
)
def test_a_doubtful_bulletin_is_refused(tmp_path, text, words):
    with pytest.raises(InputError, match=words):
        bulletin(tmp_path, text)


def test_no_output_may_replace_a_gauge_file():
    assert "dry-year.csv" in [path.name for path in scenario_inputs("dry-year", {})]
