"""Slots that are changed in an exported workbook."""

from dataclasses import replace

import openpyxl
import pytest

from tests.builders import line, scenario
from voyagesim import Decision, InputError, Stowed, export, keep, replay, simulate
from voyagesim.desk.keep import voyage
from voyagesim.formats.data.words import words_in
from voyagesim.model.results.kept import Move

SHIP = {"bays": 3, "rows": 1, "tiers": 2, "stack_limit_t": 50, "deck": [{"hold_top": 2}]}
SLOTS = {"P": (2, 0, 2), "Q": (2, 0, 4), "R": (5, 0, 2), "S": (10, 0, 2)}  # S is loaded at B


def booked(*more, **vessel):
    trips = ("P", "AC", 40, 30), ("Q", "AC", 40, 10), ("R", "AC", 20, 25), ("S", "BC", 40, 25)
    cargo = (line(trip, 1, size, weight_t, ids=[name]) for name, trip, size, weight_t in trips)
    return scenario(*cargo, *more, vessel=SHIP | vessel)


@pytest.fixture(scope="module")
def sent():
    class AsListed:
        def __init__(self, settings, seed):
            pass

        def decide(self, situation):
            loaded = (Stowed(box, *SLOTS[box.id]) for box in situation.quay)
            return Decision((*situation.arrival, *loaded))

    return replace(simulate(booked(), policy=AsListed), policy="rolling")


def edited(record, path, change, lang="en", sheet="Stow"):
    export(record, path, lang=lang)
    book = openpyxl.load_workbook(path)
    change(book[words_in(lang)(sheet)])
    book.save(path)
    return path


def moving(name, *slot):
    def change(sheet):
        row = next(row for row in sheet.iter_rows() if name in [cell.value for cell in row])
        at = [cell.value for cell in row].index(name)
        for cell, value in zip(row[at - 3 : at], slot, strict=True):
            cell.value = value

    return change


def slots(record, call=1):
    return {s.box.id: record.scenario.vessel.as_numbered(s[1:]) for s in record.calls[call].stow}


@pytest.mark.parametrize(("lang", "sheet"), [("en", "Stow"), ("zh", "Stow"), ("zh", "Moves")])
def test_a_moved_box_is_pinned_and_no_other_moves(sent, tmp_path, lang, sheet):
    path = edited(sent, tmp_path / "plan.xlsx", moving("R", "07", 0, 2.0), lang, sheet)
    new = keep(booked(), path)
    assert [(each.id, each.was, each.now) for each in new.kept.amendments] == [
        ("R", (5, 0, 2), (7, 0, 2))
    ]
    assert [s.box.pin for s in new.calls[0].stow if s.box.id == "R"] == [(7, 0, 2)]
    assert replay(new).differences == ()


def test_other_edits_are_named_and_not_read(sent, tmp_path, caplog):
    def change(sheet):
        sheet["H2"] = 31
        sheet.delete_rows(3)
        sheet.insert_cols(1)
        sheet.insert_rows(1)

    assert keep(booked(), edited(sent, tmp_path / "plan.xlsx", change)).kept.amendments == ()
    for words in "row 3, Weight (t)", "lost the rows of Q", "no slot was changed":
        assert words in caplog.text


@pytest.mark.parametrize(
    ("change", "words"),
    [
        (moving("R", 7, None, 2), "'Stow': row 4, Row: '' is no row"),
        (lambda sheet: sheet.cell(2, 6, "NEW"), "no such row for 'NEW'"),
        (lambda sheet: sheet.delete_cols(5), "needs the columns"),
        (lambda sheet: sheet.parent.remove(sheet.parent["Record"]), "lacks the hidden sheet"),
        (lambda sheet: sheet.parent["Record"].cell(3, 1, "x"), "was changed; export it again"),
    ],
)
def test_a_workbook_that_cannot_be_read_is_refused(sent, tmp_path, change, words):
    with pytest.raises(InputError, match=words):
        keep(booked(), edited(sent, tmp_path / "plan.xlsx", change))


def with_moves(new, record, *moves):
    return voyage.keep(new, record, moves=[Move(*move, "row 9") for move in moves])


@pytest.mark.parametrize(
    ("move", "words"),
    [
        ((0, "R", (1, 0, 2)), "'slot' on leaving A: .* shares a slot"),
        ((0, "R", (5, 0, 4)), "'slot' .* R is in 0050004, which is no slot"),
        ((0, "Q", (10, 0, 82)), "'footing' .* Q in 0100082 rests on nothing"),
        ((0, "R", (9, 0, 82)), "'footing'"),
        ((1, "S", (6, 0, 82)), "'footing' on leaving B"),
    ],
)
def test_a_move_that_breaks_a_rule_is_refused_with_it(sent, move, words):
    with pytest.raises(InputError, match=f"row 9: the move breaks the rule {words}"):
        with_moves(booked(), sent, move)


def test_no_move_may_count_on_a_hatch_cover_or_overload_a_stack(sent):
    with pytest.raises(InputError, match="'twenty_on_forty'"):
        with_moves(booked(), sent, (0, "Q", (10, 0, 2)), (0, "R", (1, 0, 82)))
    with pytest.raises(InputError, match="'stack_weight'"):
        with_moves(booked(), sent, (0, "Q", (10, 0, 2)), (1, "S", (2, 0, 82)))


def test_a_box_has_one_new_slot(sent):
    with pytest.raises(InputError, match="another row puts it in 0070002"):
        with_moves(booked(), sent, (0, "R", (7, 0, 2)), (1, "R", (9, 0, 2)))


def test_other_cargo_makes_way_and_the_pin_lasts(sent):
    new = with_moves(booked(), sent, (0, "P", (10, 0, 2)))  # from under Q, and into the slot of S
    assert (slots(new)["P"], len(slots(new)), new.kpis.violations) == ((10, 0, 2), 4, 0)
    later = keep(booked(line("AB", 1)), new)
    assert [s.box.pin for s in later.calls[0].stow if s.box.id == "P"] == [(10, 0, 2)]


def test_a_box_with_no_number_is_moved_when_the_bookings_have_changed():
    ship = {"bays": 6, "rows": 1, "tiers": 1}
    record = simulate(scenario(line("AB", 3, 40), vessel=ship))
    was = slots(record, 0)
    free = next((bay, 0, 2) for bay in range(2, 24, 4) if (bay, 0, 2) not in was.values())
    more = scenario(line("AB", 1, 20), line("AB", 3, 40), vessel=ship)
    new = with_moves(more, record, (0, "B1-2", free))
    assert (was | {"B1-2": free}).items() < slots(new, 0).items()


def test_a_box_that_she_arrives_with_is_restowed():
    aboard = {"id": "X", "to": "C", "size": 40, "weight_t": 9, "bay": 2, "row": 0, "tier": 2}
    arriving = scenario(vessel=SHIP, on_board=[aboard])
    new = with_moves(arriving, simulate(arriving), (1, "X", (6, 0, 2)))
    assert [slots(new, call)["X"] for call in (0, 1)] == [(2, 0, 2), (6, 0, 2)]
    assert new.calls[1].restowed == ("X",)
