"""The sentences that open a result, on cases to solve by eye. The ship has 16 slots."""

import io
import re
from dataclasses import replace

import pytest
from rich.console import Console

from tests.builders import RollsAll, line, scenario
from tests.cli.running import voyagesim
from tests.report.voyages import HULL, InRows, on_the_river, special_cargo
from voyagesim import Rolled, check, plan, save_report, simulate
from voyagesim.formats.data.words import words_in
from voyagesim.formats.scenario.read import scenario_to_toml
from voyagesim.report.answers.master import master_in_words
from voyagesim.report.answers.stow import stow_in_words
from voyagesim.report.answers.voyage import comparison_in_words, voyage_in_words
from voyagesim.report.html.check import check_page
from voyagesim.report.html.voyage import voyage_page
from voyagesim.report.scenario import show_scenario
from voyagesim.report.voyage import show_voyage

ZH = words_in("zh")


def shown(show, result, **options):
    console = Console(file=io.StringIO(), width=80)
    show(console, result, **options)
    return " ".join(console.file.getvalue().split())


def in_rows(*cargo, **tables):
    return simulate(scenario(*cargo, **tables), policy=InRows)


def rolled_for(*reasons):
    """Ten boxes are offered and eight fit, so there is a reason for each of two."""
    record = in_rows(line("AC", 10))
    first, *rest = record.calls
    rolled = tuple(Rolled(box, why) for (box, _), why in zip(first.rolled, reasons, strict=True))
    return replace(record, calls=(replace(first, rolled=rolled), *rest))


def test_a_voyage_that_takes_everything_says_how_full_it_was():
    outcome, limit = voyage_in_words(in_rows(line("AC", 4)))
    assert re.fullmatch(
        r"The ship carried all 4 TEU offered in [\d.]+ h, with no restows\.", outcome
    )
    assert limit == "At most 25% of the slots were used."


def test_a_voyage_with_no_cargo_says_so_and_names_no_limit():
    (said,) = voyage_in_words(in_rows())
    assert said.startswith("No cargo was offered.")


@pytest.mark.parametrize(
    ("reasons", "ending"),
    [
        (["no free slot"] * 2, "because no slot was free."),
        (["no free reefer plug", "deadweight"], "1 of them because no reefer plug was free."),
        (["draft limit 3.50 m: Reach"] * 2, "because the draft was limited to 3.50 m (Reach)."),
        (["my {own} rule"] * 2, "because of this: my {own} rule."),
        ([""] * 2, "because of a reason that the policy did not give."),
    ],
)
def test_the_reason_that_rolled_most_is_named(reasons, ending):
    outcome, limit = voyage_in_words(rolled_for(*reasons))
    assert "carried 8 of the 10 TEU offered" in outcome
    assert limit == f"2 TEU were rolled (left on the quay), {ending}"


def test_the_tightest_draft_and_the_longest_wait_are_named():
    """The empty ship draws 1 m, and 50 t add 0.1 m to the mean draft."""
    record = simulate(on_the_river(line(("Wanzhou", "Wuhan"), 5)), policy=InRows)
    _, limit, wait = voyage_in_words(record)
    assert f"within {record.kpis.min_draft_margin_m:.2f} m of its limit (" in limit
    assert wait.startswith("Waiting at the locks took ")


def test_a_draft_with_nothing_to_spare_has_reached_its_limit():
    record = in_rows(line("AC", 8), vessel={"hull": HULL | {"max_draft_m": 1.16}})  # 80 t, level
    assert voyage_in_words(record)[1].endswith("but the draft reached its limit (load line).")


def test_a_violation_comes_before_any_other_limit():
    record = in_rows(line("BC", 1), vessel={"side_difference_t": 5})
    said = "Do not sail this plan as it is: it has 1 violation, starting at B."
    assert voyage_in_words(record)[1:] == [said]


@pytest.mark.parametrize(
    ("freight", "costs", "ending"),
    [
        (50, {"costs": {"per_move": 5, "currency": "CNY"}}, "for a profit of 80 (CNY)."),
        (1, {"costs": {"per_move": 5, "assumed": True}}, "for a loss of 18 (at assumed prices)."),
        (None, {"costs": {"per_move": 5}}, "at a cost of 20."),
        (50, {}, "for a revenue of 100."),
    ],
)
def test_money_is_named_for_what_it_is(freight, costs, ending):
    assert voyage_in_words(in_rows(line("AC", 2, freight=freight), **costs))[0].endswith(ending)


def test_the_terminal_and_the_page_open_with_the_same_sentences():
    record = simulate(special_cargo(), policy=InRows)
    said = " ".join(voyage_in_words(record))
    assert shown(show_voyage, record).index(said) < shown(show_voyage, record).index("Arrival")
    assert f'<p class="summary">{said}</p>' in voyage_page(record)
    assert not re.search("[a-z]", "".join(voyage_in_words(record, ZH)))


def test_the_solvers_terms_wait_for_plans():
    record = replace(in_rows(line("AC", 4)), policy="rolling")
    terms = "rolling|mixing|effort|gap|Ports a bay"
    assert "re-planning at every call" in shown(show_voyage, record)
    assert not re.search(terms, shown(show_voyage, record))
    assert "policy rolling, mixing" in shown(show_voyage, record, plans=True)


def test_a_new_plan_is_compared_with_the_recorded_one():
    voyage = scenario(line("AC", 2, freight=50), costs={"per_move": 5})
    none, both = simulate(voyage, policy=RollsAll), simulate(voyage, policy=InRows)
    assert comparison_in_words(none, both)[0].endswith("carries 2 TEU more and earns 80 more.")
    assert comparison_in_words(both, none)[0].endswith("carries 2 TEU less and earns 80 less.")
    assert "carries as much" in comparison_in_words(both, both)[0]


@pytest.fixture
def stow(tmp_path):
    """Two boxes on one side, with the one for C on the one for B."""
    rows = "POL,POD,Type,Weight (t),Slot", "A,B,20GP,10,0010102", "A,C,20GP,10,0010104"
    (path := tmp_path / "stow.csv").write_text("\n".join(rows))
    return path


def test_a_check_gives_its_verdict_its_load_and_its_restows(stow):
    assert stow_in_words(check(scenario(), stow)) == [
        "This stow breaks none of the limits that were checked.",
        "The ship carries 2 boxes (2 TEU, 20.0 t) in 12% of its slots.",
        "At least 1 box must be restowed later, starting at B.",
    ]
    covered = replace(check(scenario(), stow), hatch_covers=("x rests on nothing",))
    assert stow_in_words(covered)[0].endswith("if hatch covers lie between hold and deck.")
    heeled = check(scenario(vessel={"side_difference_t": 5}), stow)
    assert stow_in_words(heeled)[0] == "Do not sail with this stow: it has 1 violation."


def test_a_check_of_an_empty_ship_gives_its_draft(stow):
    stow.write_text("POL,POD,Type,Weight (t),Slot")
    _, load = stow_in_words(check(scenario(vessel={"hull": HULL}), stow, leaving="A"))
    assert load.startswith("The ship carries no boxes, at a draft of 1.00 m against a limit of ")


def test_the_page_of_a_check_draws_each_box_and_lists_each_violation(stow, visit):
    page = visit(check_page(check(scenario(vessel={"side_difference_t": 5}), stow)))
    assert page.locator(".box .code").all_text_contents() == ["BBB", "CCC"]
    assert page.inner_text(".alert li").startswith("bay 2: the sides differ by 20 t")
    assert page.inner_text("#restows tbody th") == "B"


def test_a_check_writes_its_page_in_either_language(stow, tmp_path):
    page = tmp_path / "page.html"
    (ship := tmp_path / "ship.toml").write_text(scenario_to_toml(scenario()))
    assert voyagesim("check", ship, "--stow", stow, "--html", page, "--lang", "zh").status == 0
    assert "此配载满足已校核的各项限值。" in page.read_text("utf-8")
    save_report(check(scenario(), stow), page)
    assert "At least 1 box must be restowed" in page.read_text("utf-8")
    assert voyagesim("check", ship, "--stow", stow, "--html", stow).status == 2


def test_a_master_plan_says_whether_the_cargo_fits():
    fits, room, proof = master_in_words(plan(scenario(line("AC", 16))))
    assert fits == "All the cargo booked fits; the fullest leg, A to B, has 16 TEU in 16 slots."
    assert ("100.0% of the ship's units" in room, "proven optimal" in proof) == (True, True)
    assert master_in_words(plan(scenario(line("BC", 17))))[:2] == [
        "No plan can carry all the cargo booked.",
        "The limit is slots, from B to C: 17 TEU are booked and the ship has 16.",
    ]
    assert master_in_words(plan(scenario())) == ["No cargo is booked, so the ship stays empty."]


@pytest.mark.parametrize(
    ("boxes", "said"), [(8, "needs 50% of the slots"), (19, "has 3 TEU more than the ship has")]
)
def test_validating_names_the_fullest_leg(boxes, said):
    assert f"The fullest leg, B to C, {said}" in shown(show_scenario, scenario(line("BC", boxes)))
