"""Figures that the terminal and the pages work out for themselves, on cases to check by eye."""

import io
import re
from dataclasses import replace

import pytest
from rich.console import Console

from tests.builders import RollsAll, line, scenario
from tests.report.voyages import HULL, InRows, on_the_river
from voyagesim import Box, Rolled, simulate, stress
from voyagesim.model.results.stress import Estimate
from voyagesim.report.calls import calls_table, sailings_table
from voyagesim.report.design_words import Scale
from voyagesim.report.html.page import badges_of
from voyagesim.report.html.stowage import stowage_data
from voyagesim.report.html.voyage import voyage_page
from voyagesim.report.kpis import kpi_groups
from voyagesim.report.stress import show_stress


@pytest.fixture(scope="module")
def record():
    """Three boxes stand in the fore bay, from the first port to the last."""
    cargo = line(("Wanzhou", "Wuhan"), 3)
    return simulate(on_the_river(cargo, hull=HULL | {"min_gm_m": 0.45}), policy=InRows)


def first_cell(table, header):
    return next(str(next(iter(c.cells))) for c in table.columns if str(c.header) == header)


def test_a_call_shows_all_rolled_teu_and_a_sailing_only_the_newly_rolled(record):
    boxes = Box("new", 40, 10, 0, 2), Box("old", 20, 10, 0, 2, times_rolled=1)
    first = replace(record.calls[0], rolled=tuple(Rolled(box, "why") for box in boxes))
    record = replace(record, calls=(first, *record.calls[1:]))
    assert first_cell(calls_table(record, [0], 80), "Rolled\nTEU") == "3"
    assert first_cell(sailings_table(record), "TEU newly\nrolled") == "2"


def test_the_least_gm_stands_beside_the_hulls_own_limit(record):
    limits = {each.name: each.limit for each in kpi_groups(record)["The ship"]}
    assert limits["min_gm_m"] == "≥ 0.45"


def test_a_box_is_one_flow_however_many_legs_it_sails(record):
    flows = re.search(r'<section id="flows">.*?</section>', voyage_page(record), re.DOTALL)[0]
    assert re.findall(r"<b>(\d+)</b>", flows) == ["3"]


def test_cargo_in_the_bow_is_drawn_deeper_fore_than_aft(record):
    badges = badges_of([call.port for call in record.calls], {})
    fore_m, aft_m = stowage_data(record, badges)["calls"][0]["drafts"]
    assert fore_m > aft_m


def test_a_stress_test_shows_half_of_an_interval_after_the_mean():
    study = stress(scenario(line("AC", 1)), runs=2, policies=[RollsAll], workers=1)
    kpis = study.summary[0].kpis | {"rolled_teu": Estimate(10, (7, 13), 5, 10, 15)}
    console = Console(file=io.StringIO(), width=80)
    show_stress(console, replace(study, summary=(replace(study.summary[0], kpis=kpis),)))
    assert re.search(r"TEU rolled +10\.00 ± 3\.00 +5 +10 +15", console.file.getvalue())


def test_a_design_shows_a_mean_and_its_interval_in_the_same_unit():
    assert Scale("Profit", "millions", 1e6, ".2f").show(5e6, (4.5e6, 5.5e6)) == "5.00 ± 0.50"
