"""Ballast from a policy's answer to the record, the replay, the exports and the paper."""

import math
import re
from dataclasses import replace

import numpy as np
import pytest

import voyagesim
from tests.builders import BOX_HULL, BOX_STRENGTH, RollsAll, line, scenario
from tests.cli.running import json_of
from tests.cli.running import voyagesim as command
from voyagesim.formats.scenario.read import scenario_to_toml
from voyagesim.studies.design.stows import SharedStows

TANK = {"name": "<peak>", "capacity_t": 800, "x_m": 0, "z_m": 1}
SHIP = {"hull": BOX_HULL, "tanks": [TANK], "strength": BOX_STRENGTH, "engine": {"power_kw": 900}}


def pumping(ballast, told=None):
    class Pumps(RollsAll):
        def decide(self, situation):
            if told is not None:
                told.append(situation.ballast)
            return replace(super().decide(situation), ballast=ballast)

    return Pumps


def sailed(ballast, told=None):
    return voyagesim.simulate(scenario(line("AC", 1), vessel=SHIP), policy=pumping(ballast, told))


def test_ballast_costs_draft_and_fuel_and_the_next_call_is_told():
    told = []
    dry, wet = sailed({}), sailed({"<peak>": np.float32(400)}, told)
    assert told == [{}, {"<peak>": 400}]
    assert (dry.kpis.max_draft_m, wet.kpis.max_draft_m) == (0.75, 1)
    assert wet.kpis.fuel_t > dry.kpis.fuel_t


@pytest.mark.parametrize(
    ("answer", "words"),
    [
        ({"<peak>": 400}, None),
        (None, None),
        ({"hold": 1}, "'hold', which is no tank of hers"),
        ([400], "no tank of hers"),
        *(({"<peak>": bad}, "from 0 to 800") for bad in (801, -1, math.nan, "full", None)),
    ],
)
def test_any_answer_is_stored_and_replays_and_a_bad_one_is_a_violation(answer, words, tmp_path):
    voyagesim.save_record(record := sailed(answer), tmp_path / "voyage.json")
    assert [words in text for text in record.calls[0].violations] == [True] * bool(words)
    again = voyagesim.replay(voyagesim.load_record(tmp_path / "voyage.json"))
    assert (again.differences, again.record.calls) == ((), record.calls)


def test_a_frozen_call_keeps_its_ballast():
    record = sailed({"<peak>": 400})
    kept = voyagesim.keep(record.scenario, record, freeze="A", policy=pumping({"<peak>": 100}))
    assert kept.calls[0].ballast == {"<peak>": 400}


def test_a_shared_stow_brings_its_ballast():
    case, memory, told = scenario(vessel=SHIP), {}, []
    pumps = pumping({"<peak>": 400}, told)
    for _ in range(2):
        record = voyagesim.simulate(case, policy=lambda *_: SharedStows(case, pumps, 0, memory))
    assert (len(told), record.calls[0].ballast) == (2, {"<peak>": 400})


def test_check_takes_the_ballast_that_is_stated(tmp_path):
    (path := tmp_path / "ship.toml").write_text(scenario_to_toml(scenario(vessel=SHIP)), "utf-8")
    found = json_of("check", path, "--ballast", "<peak>=80")
    assert found["condition"]["afloat"]["displacement_t"] == 1280
    assert "kg" in found["not_checked"]
    assert "NOT CHECKED" in command("check", path).out
    for bad in "<peak>=900", "hold=1", "80":
        assert command("check", path, "--ballast", bad).status == 2


def test_the_exports_and_the_papers_show_it(tmp_path):
    record = sailed({"<peak>": 80})
    assert list(record.table("ballast")["Ballast (t)"]) == [80] * 3
    assert record.table("strength")["Shear (t)"][0] == pytest.approx(80 - 0.51 * 80)
    voyagesim.save_papers(record, tmp_path / "papers.html")
    page = (tmp_path / "papers.html").read_text("utf-8")
    assert page.count('class="paper"') == page.count("大副") == 2
    assert "&lt;peak&gt;" in page
    assert "<peak>" not in page
    assert re.search("KG with free surface[^✓]*?NOT CHECKED", page)
    with pytest.raises(voyagesim.InputError, match="is no departure"):
        voyagesim.save_papers(record, tmp_path / "papers.html", call=3)
