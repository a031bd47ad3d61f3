"""The pages in headless Chromium, used as a reader would use them."""

from collections import Counter

import pytest

from tests.builders import line, scenario
from tests.report.voyages import in_blocks
from voyagesim import Decision, Rolled, Stowed, plan, simulate, stress
from voyagesim.report.html.master import master_page
from voyagesim.report.html.stress import stress_page
from voyagesim.report.html.voyage import voyage_page

ODD = "</script><b>"
CALLS = [{"port": "武汉", "km": 300}, {"port": ODD, "km": 200}, {"port": "C", "km": 100}]


class Scripted:
    """Buries the box for the second port, so that one box is restowed there, and rolls a third."""

    def __init__(self, settings, seed):
        pass

    def decide(self, situation):
        quay = {box.id: box for box in situation.quay}
        if situation.call == 0:
            stow = Stowed(quay[ODD], 1, 2, 2), Stowed(quay["far"], 1, 2, 4)
            return Decision(stow, (Rolled(quay["left"], f"no room {ODD}"),))
        if situation.call == 1:
            far = situation.arrival[1].box
            return Decision((Stowed(far, 1, 2, 2), Stowed(quay["long"], 6, 1, 2)))
        return Decision(())


def three_calls():
    cargo = (
        line(("武汉", ODD), 1, ids=[ODD]),
        line(("武汉", "C"), 2, weight_t=12, ids=["far", "left"]),
        line((ODD, "C"), 1, size=40, weight_t=25, high_cube=True, ids=["long"]),
    )
    return scenario(*cargo, calls=CALLS, name=ODD)


@pytest.fixture(scope="module")
def voyage():
    return voyage_page(simulate(three_calls(), policy=Scripted))


def drawn(page, selector=".box"):
    """The id and slot of each box on show."""
    labels = page.eval_on_selector_all(selector, "all => all.map(box => box.ariaLabel)")
    return {label.split("\n")[0]: label.split("\n")[-1].split(";")[0] for label in labels}


def tiles(page):
    return {
        tile.locator("dt").inner_text(): tile.locator(".value").inner_text()
        for tile in page.locator(".tiles > div").all()
    }


def test_stepping_changes_the_bay_plan(visit, voyage):
    page = visit(voyage)
    first = {ODD: "Bay 01, row 02, tier 02", "far": "Bay 01, row 02, tier 04"}
    assert drawn(page) == first
    page.click("#next")
    assert drawn(page) == {"far": "Bay 01, row 02, tier 02", "long": "Bay 06, row 01, tier 02"}
    assert list(drawn(page, ".box:has(.restowed)")) == ["far"]
    assert list(drawn(page, ".box:has(.loaded)")) == ["long"]
    page.keyboard.press("ArrowRight")
    assert drawn(page) == {}
    assert page.is_disabled("#next")
    page.click("#calls a >> nth=0")
    assert drawn(page) == first


def test_a_box_stands_where_its_slot_is_and_carries_its_code(visit, voyage):
    page = visit(voyage)
    lower, upper = (box.bounding_box() for box in page.locator(".paint").all())
    slot = page.locator(".slot").first.bounding_box()  # port side, lowest tier
    assert upper["y"] < lower["y"] == pytest.approx(slot["y"], abs=2)
    assert lower["x"] == pytest.approx(slot["x"], abs=2)
    assert lower["width"] == pytest.approx(slot["width"] / 2, abs=2)
    assert page.locator(".box text").all_text_contents() == ["SCR", "10", "CCC", "12"]


def test_hovering_describes_a_box(visit, voyage):
    page = visit(voyage)
    page.click("#next")
    page.hover(".box:has(.loaded)")
    assert page.inner_text("#tip").split("\n") == [
        "long",
        "25 t, 40 ft, high cube",
        f"From {ODD}, for C (call 3)",
        "Bay 06, row 01, tier 02; loaded here",
    ]


def test_the_figures_match_the_record(visit):
    cargo = line("AB", 5), line("AC", 4, size=40), line("BC", 12), line("CA", 3), line("BA", 2)
    record = simulate(scenario(*cargo, service={"ships": 2, "cycles": 2}))
    page, kpis = visit(voyage_page(record)), record.kpis
    assert kpis.rolled_teu > 0
    assert tiles(page) == {
        "TEU carried": str(kpis.carried_teu),
        "TEU rolled": str(kpis.rolled_teu),
        "Restows": str(kpis.restows),
        "Violations": "0",
        "Slot utilisation": f"{kpis.slot_utilisation:.1%}",
        "Ends": f"{1 + int(kpis.hours // 24)} Jul",
    }
    assert sum(map(int, page.locator("#flows td b").all_inner_texts())) == kpis.carried_teu
    assert sum(map(int, page.locator("#rolled .teu").all_inner_texts())) == kpis.rolled_teu
    for number, call in enumerate(record.calls):
        page.select_option("#call", index=number)
        assert drawn(page) == {
            box.id: f"Bay {bay:02}, row {row:02}, tier {tier:02}"
            for box, bay, row, tier in call.stow
        }
        assert f"{call.condition.teu} of 16 TEU" in page.inner_text(".facts")


def test_printing_draws_every_laden_departure(visit, voyage):
    page = visit(voyage)
    page.evaluate("dispatchEvent(new Event('beforeprint'))")
    assert page.locator("article h3").all_inner_texts() == ["1. 武汉", f"2. {ODD}"]
    page.evaluate("dispatchEvent(new Event('afterprint'))")
    assert page.locator("article").count() == 1


def test_a_port_named_like_markup_stays_text(visit, voyage):
    page = visit(voyage)
    assert page.inner_text("h1") == ODD
    for part in "#call", "#departures", "#limits", "#flows", "#rolled", "#calls":
        assert ODD in page.text_content(part)
    assert ODD not in voyage
    assert page.locator("script").count() == 3  # the data, the words and the code


def test_the_block_plan_shows_each_unit_its_port_and_the_box_off_its_block(visit):
    page = visit(voyage_page(in_blocks()))
    assert page.inner_text("#legs figcaption") == "1. A → B 6 TEU, 1 off block"
    assert page.locator(".block text").all_text_contents() == ["BBB", "CCC", "CCC"]
    assert page.locator("#legs .cut").all_text_contents() == ["2", "1"]
    port, starboard, whole = (unit.bounding_box() for unit in page.locator(".block rect").all())
    disc = page.locator(".strays circle").bounding_box()
    assert whole["y"] == starboard["y"] < disc["y"] < port["y"]
    assert port["x"] == starboard["x"] < disc["x"] < whole["x"]
    assert list(drawn(page, ".box:has(.stray)")) == ["#3"]


def test_each_sailing_has_its_own_block_plan(visit):
    twice = scenario(line("AC", 4), service={"cycles": 2}, planner={"solver": "mip"})
    page = visit(voyage_page(simulate(twice)))
    first = page.locator("#legs a").all_inner_texts()
    page.select_option("#sailing", index=1)
    assert (first[0], page.inner_text("#legs a >> nth=0")) == ("1. A → B", "4. A → B")
    page.click("#legs a >> nth=0")
    assert page.inner_text("article h3") == "4. A"


def test_the_master_plan_page_maps_each_leg(visit):
    master = plan(three_calls(), all_levels=True)
    html = master_page(master)
    page = visit(html)
    assert tiles(page)["Units used"] == f"{float(master.best.occupancy):.1%}"
    maps = page.locator("#maps figure").all()
    assert [each.locator(".unit").count() for each in maps] == [n.occupied for n in master.legs]
    assert Counter(maps[0].locator(".strong").all_text_contents()) == {"SCR": 1, "CCC": 1}
    assert {"1+0", "10 t", "2+0", "24 t"} <= set(maps[0].locator("text").all_text_contents())
    assert page.locator("#granularities tbody tr").count() == len(master.levels)
    assert page.locator("#balance .quartiles").count() == 2 * len(master.levels) + len(maps)
    assert f"Leaving {ODD}" in maps[1].inner_text()
    assert ODD not in html


def test_the_stress_page_compares_policies_along_a_sweep(visit):
    result = stress(
        scenario(line(("武汉", ODD), 15), line((ODD, "C"), 18), calls=CALLS),
        runs=4,
        policies=["rolling", "greedy"],
        sweep={"uncertainty.demand_cv": [0.1, 0.2, 0.4]},
    )
    html = stress_page(result)
    page = visit(html)
    rolled = page.locator("#variants tbody td:nth-of-type(2)").all_inner_texts()
    means = [float(cell.split()[0]) for cell in rolled]
    assert means == [summary.kpis["rolled_teu"].mean for summary in result.summary]
    curves = page.locator(".sweep figure").first
    assert [curves.locator(look).count() for look in (".curve", ".interval")] == [2, 6]
    assert page.locator("#differences").count() == 0  # the two policies are level
    assert page.locator("#distributions figure").first.locator(".quartiles").count() == 6
    assert ODD in page.text_content("#details")
    assert ODD not in html
