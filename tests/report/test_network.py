"""A network and its best week, in the terminal and on their pages."""

import re
from dataclasses import replace
from functools import cache

import pytest
from rich.cells import cell_len

from tests.simulation.test_steady_week import HUB, line, network, service
from voyagesim import flows, load_scenario, route, simulate
from voyagesim.formats.data.words import ENGLISH
from voyagesim.report.console import new_console
from voyagesim.report.html.places import places_of
from voyagesim.report.html.routing import routing_page
from voyagesim.report.html.voyage import voyage_page
from voyagesim.report.network.routing import show_routing
from voyagesim.report.network.run import run_in_words
from voyagesim.report.network.week import week_in_words
from voyagesim.report.scenario import show_scenario
from voyagesim.report.voyage import show_voyage

ODD = "</script><b>[red] and a name far too long for any column"


@cache
def sailed():
    """Two boxes change ship at B. Of the 17 that stay on one ship from C, one finds no room."""
    cargo = line("AC", 2, ids=["first", ODD], freight=100), line("CB", 17, freight=50)
    services = service("AB"), service("BC") | {"name": ODD}
    tables = network(*cargo, services=services, network={"weeks": 1}, costs={"per_move": 5})
    return simulate(tables, policy="greedy")


def printed(show, result):
    console = new_console(width=80, record=True)
    show(console, result)
    return console.export_text()


def test_a_week_opens_with_what_it_earns_and_what_limits_it():
    assert week_in_words(route(HUB)) == [
        "The best week carries 16 of the 27 TEU booked, and earns a margin of 12,240.",
        "Room limits it: all the slots are taken from B to C (service BC).",
        "One more slot on each ship of that service would add 480 a week.",
    ]
    assert week_in_words(route(network(line("AB", 4))))[1:] == [
        "Only the bookings limit it.",
        "The fullest leg, A to B (service AB), uses 25% of its room.",
    ]
    assert week_in_words(route("low-water"))[1].startswith("Draft limits it (Jingzhou")


def test_a_run_opens_with_what_happened_and_what_limited_it():
    record = sailed()
    outcome, changes, limit = run_in_words(record)
    assert outcome.startswith(f"{record.kpis.delivered_teu} of the 19 TEU offered were delivered")
    assert changes.startswith("2 TEU changed ship")
    assert limit == "The main limit was at C, where ships left 1 TEU behind (no free slot)."
    broken = replace(record, kpis=replace(record.kpis, violations=3, profit=-5))
    assert re.search("a loss of 5.*violations: 3", " ".join(run_in_words(broken)))


def test_the_terminal_has_a_row_for_each_service_and_cuts_no_figure():
    record = sailed()
    run = printed(show_voyage, record)
    assert re.search(rf"^AB +1 × 16 +2 .* {record.services['AB'].profit:,.0f} *$", run, re.M)
    week = printed(show_routing, route(record.scenario))
    for text in run, week, printed(show_scenario, record.scenario):
        assert "[red]" in text
        assert max(map(cell_len, text.splitlines())) <= 80
        assert not re.search(r"\d…", text)


def test_ports_on_no_river_get_a_line_each_with_neighbours_together():
    record = sailed()
    axis, events, _ = places_of(record, ENGLISH, with_km=True)
    lines = {port: at for at, port in axis.ticks}
    assert lines["B"] == 1
    for event in (event for event in events if event.activity == "working"):
        assert event.from_km == event.to_km == lines[event.place]
    sailing = next(event for event in events if event.activity == "sailing")
    assert (sailing.from_km, sailing.to_km) == (lines["A"], lines["B"])


def test_a_record_s_graph_holds_all_that_sailed():
    graph = flows(sailed())
    assert graph.edges["A", ("AB", 0)]["boxes"] == graph.edges[(ODD, 1), "C"]["boxes"] == 2


def test_the_reader_picks_a_box_and_sees_its_journey(visit):
    page = visit(voyage_page(sailed()))
    steps = page.locator("#story li span:last-child")
    assert [step.split(" in slot")[0] for step in steps.all_inner_texts()] == [
        *("Offered", "Loaded on ship 1 of AB,", "Landed, to change ship"),
        *(f"Loaded on ship 2 of {ODD},", "Delivered"),
    ]
    assert page.locator("#stock figcaption:visible").inner_text() == "B at most 2 TEU"
    assert page.locator("#times .whole .track").count() == 2

    page.fill("#number", ODD.lower())
    assert page.inner_text("#story b >> nth=0") == ODD
    page.fill("#number", "no such box")
    assert page.inner_text("#story") == "No box has that number."
    page.select_option("#pair", label="C → B")
    (left,) = (box for call in sailed().calls for box, _ in call.rolled if not box.times_rolled)
    page.select_option("#box", label=left.id)
    assert "Left behind by ship 2 (no free slot)" in steps.all_inner_texts()


@pytest.mark.parametrize("kind", ["run", "week"])
def test_a_chinese_page_fits_a_phone_and_has_no_english_sentence(visit, kind):
    week = route(sailed().scenario)
    page = visit(voyage_page(sailed(), lang="zh") if kind == "run" else routing_page(week, "zh"))
    page.set_viewport_size({"width": 360, "height": 700})
    assert page.evaluate("document.documentElement.scrollWidth") == 360
    assert not re.findall(r"[a-z]+ [a-z]+", page.inner_text("body").replace(ODD, ""))


def test_pages_with_no_cargo_leave_out_the_empty_charts(visit):
    tables = network(network={"weeks": 1})
    assert "<figure" not in routing_page(route(tables))
    page = visit(voyage_page(simulate(tables, policy="greedy")))
    assert page.locator("#handovers, #stock, #journey:visible").count() == 0


def test_the_two_bundled_networks_have_one_market():
    direct, via = (load_scenario(name).model_dump() for name in ("direct", "via-wuhan"))
    assert {key for key in direct if direct[key] != via[key]} == {"name", "services"}
