"""What a planner reads on the voyage page: on a desk, on a phone, on paper and in Chinese."""

import re
from dataclasses import replace

import pytest

from tests.builders import RollsAll, line, scenario
from tests.report.voyages import InRows, fleet, special_cargo
from voyagesim import plan, simulate, stress
from voyagesim.desk.skip import skip
from voyagesim.model.results.kept import Amendment, Kept
from voyagesim.report.html.master import master_page
from voyagesim.report.html.stress import stress_page
from voyagesim.report.html.voyage import voyage_page

# The cells that stick out of the window, or whose text sticks out of them.
CUT_OFF = """() => [...document.querySelectorAll("td, th, dd")]
    .filter((cell) => cell.getBoundingClientRect().right > innerWidth + 1
        || cell.scrollWidth > cell.clientWidth + 1)
    .map((cell) => cell.textContent)"""
# All that a reader or a screen reader meets, but for the settings, which are typed in English.
WORDING = """() => {
    const body = document.body.cloneNode(true);
    body.querySelectorAll("script, details > p:first-of-type").forEach((part) => part.remove());
    const labels = [...body.querySelectorAll("[aria-label]")].map((part) => part.ariaLabel);
    return [document.title, body.textContent, ...labels].join(" ");
}"""


@pytest.fixture(scope="module")
def special():
    return simulate(special_cargo(), policy=InRows)


@pytest.fixture(scope="module")
def amended(special):
    moved = Amendment(0, "Wanzhou", "moved", "#3", 20, 12, "Wuhan", (5, 1, 2), (3, 1, 2))
    moved = replace(moved, note="weight was 11 t; empty was no")
    return replace(special, kept=Kept(frozen=(), boxes=8, moved=1, amendments=(moved,)))


def texts(page, selector):
    return [" ".join(text.split()) for text in page.locator(selector).all_text_contents()]


def test_each_box_shows_its_weight_and_signs_on_paper(visit, special):
    page = visit(voyage_page(special))
    page.emulate_media(media="print")
    page.evaluate("dispatchEvent(new Event('beforeprint'))")
    first = page.locator("article").first
    signs = {
        box.locator(".weight").text_content(): [
            sign.get_attribute("class").split()[1] for sign in box.locator(".sign").all()
        ]
        for box in first.locator(".box").all()
    }
    assert signs == {
        "10": ["dangerous", "special"],
        "11": ["reefer", "high"],
        "12": ["empty"],
        "13": ["pinned"],
    }
    assert texts(first, ".listed li") == [
        "0010102 #1 20 ft, 22T6, tank, class 3 (6.1), UN 1230",
        "0010202 #2 20 ft, 25R1, high cube, live reefer -18 °C",
        "0030202 #4 20 ft, pinned",
    ]
    assert first.get_by_text("special type or size").is_visible()


def test_the_side_view_has_each_bays_weight_and_the_waterline(visit, special):
    page, afloat = visit(voyage_page(special)), special.calls[0].condition.afloat
    assert texts(page, ".profile .tonnes") == ["46", "0"]
    assert [page.locator(f".profile .{look}").count() for look in ("space", "laden")] == [8, 2]
    assert texts(page, ".draft") == [f"{afloat.draft_fore_m:.2f} m", f"{afloat.draft_aft_m:.2f} m"]
    hull, water = (
        page.locator(part).evaluate("path => path.getBBox().y + path.getBBox().height")
        for part in (".hull", ".waterline")
    )
    px_a_metre = page.locator(".hull").evaluate("path => path.getBBox().height") / 5
    assert (hull - water) / px_a_metre == pytest.approx(afloat.draft_aft_m, abs=0.01)
    page.click("#next")
    assert texts(page, ".profile .tonnes") == ["46", "40"]


def test_the_first_screen_is_a_planners(visit, special):
    page = visit(voyage_page(special))
    assert texts(page, ".tiles dt")[-3:] == ["Least draft to spare, m", "Ends", "Profit"]
    assert texts(page, ".tiles dd")[-2:] == ["4,800", "¥, at assumed prices"]  # 6,400 less 16 moves
    assert texts(page, "#calls tbody tr:first-child td")[0] == "1 Feb 00:00"
    assert texts(page, "#calls .wrap")[1] == "3.50 Jingzhou to Chenglingji"
    assert not page.get_by_text("Unit occupancy").is_visible()
    page.click("summary")
    assert page.get_by_text("Unit occupancy").is_visible()


def test_a_change_is_listed_and_marked_in_its_bay(visit, amended):
    page = visit(voyage_page(amended))
    assert "1 of 8 boxes move" in page.inner_text("#changes h2")
    assert texts(page, "#changes td")[4:6] == ["0050102", "0030102"]
    assert texts(page, ".box:has(.changed) .weight") == ["12"]


def test_a_skipped_port_lists_the_cargo_not_served(visit):
    page = visit(voyage_page(simulate(skip(special_cargo(), "Yichang"), policy=InRows)))
    assert texts(page, ".skipped td") == ["Yichang", "Wuhan", "not served", "5", "5"]


def test_no_two_ships_share_a_line(visit):
    page = visit(voyage_page(fleet(7)))
    style = (
        "all => all.map((line) => getComputedStyle(line)).map((s) => s.stroke + s.strokeDasharray)"
    )
    assert len(set(page.eval_on_selector_all("#times figure .track", style))) == 7


@pytest.mark.parametrize("kind", ["voyage", "fleet"])
def test_a_chinese_page_has_no_english(visit, amended, kind):
    page = visit(voyage_page(amended if kind == "voyage" else fleet(2), lang="zh"))
    page.evaluate("dispatchEvent(new Event('beforeprint'))")
    wording = page.evaluate(WORDING)
    assert set(re.findall("[A-Za-z]{2,}", wording)) <= {
        "voyagesim",
        "TEU",
        "GM",
        "UN",
        "JavaScript",
        *("WZH", "YCG", "WHG"),  # the ports' codes
    }
    assert all(
        words in wording for words in ("万州", "三峡船闸", "没有空箱位", "2月1日", "语言模型")
    )


@pytest.mark.parametrize("kind", ["en", "zh", "master", "stress"])
def test_no_figure_is_cut_off_at_any_width(visit, amended, kind):
    small = scenario(line("AC", 7), uncertainty={"demand_cv": 0.3})
    if kind == "master":
        html = master_page(plan(small, all_levels=True))
    elif kind == "stress":
        html = stress_page(stress(small, runs=2, policies=["greedy", InRows], workers=1))
    else:
        html = voyage_page(amended, lang=kind)
    page = visit(html)
    page.evaluate("document.querySelectorAll('details').forEach((part) => part.open = true)")
    for width in 360, 768, 920, 1280:
        page.set_viewport_size({"width": width, "height": 800})
        assert page.evaluate(CUT_OFF) == [], width
        assert page.evaluate("document.documentElement.scrollWidth") <= width


def test_deck_tiers_are_drawn_under_the_ships_numbers(visit):
    ship = {"bays": 1, "rows": 1, "tiers": 2, "deck": [{"hold_top": 2}]}
    box = {"to": "B", "size": 40, "weight_t": 9, "bay": 2, "row": 0}
    on_board = [box | {"id": "H", "tier": 2}, box | {"id": "D", "tier": 82}]
    page = visit(voyage_page(simulate(scenario(vessel=ship, on_board=on_board), policy=RollsAll)))
    assert texts(page, ".bays .iso.end") == ["02", "82"]
    assert page.locator(".box[aria-label$='tier 82']").count() == 1
    assert page.locator("#departures rect.laden").count() == 4  # the side view, by 20 ft
