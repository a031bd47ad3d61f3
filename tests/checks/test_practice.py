import pytest

from tests.builders import at, line, scenario
from tests.report.voyages import HULL, InRows, in_blocks
from voyagesim import Decision, Stowed, simulate
from voyagesim.checks.departure import check_departure
from voyagesim.checks.handling import handling_between
from voyagesim.model.ship.vessel import Vessel


def practice(*stow, arrival=()):
    ship = Vessel(bays=4, rows=3, tiers=4)
    handling = handling_between(arrival, stow)
    return check_departure(ship, stow, "restow", handling, None).condition.practice


def test_weight_order_goes_by_the_teu_and_counts_once():
    empty, light = at(1, 0, 2, weight_t=2, empty=True), at(3, 0, 2, weight_t=9)
    stow = empty, light, at(2, 0, 4, weight_t=14), at(2, 0, 6, weight_t=25)
    found = practice(*stow)
    assert (found.placed, found.placed_laden, found.on_empties, found.top_heavy) == (4, 3, 1, 1)
    later = practice(*stow, arrival=stow)
    assert (later.placed, later.on_empties, later.top_heavy) == (0, 0, 0)


def test_a_tower_stands_three_tiers_above_both_neighbours():
    tower = [at(2, 0, tier) for tier in (2, 4, 6)]
    assert (practice(*tower).columns, practice(*tower).towers) == (2, 2)
    assert practice(*tower, at(1, 1, 2)).towers == 1
    assert practice(*tower[:2]).towers == 0


@pytest.mark.parametrize(
    ("heights", "towers", "cliffs"),
    [((4, 0, 4), 2, 2), ((4, 4, 0), 0, 1), ((4, 2, 4), 0, 0), ((1, 4, 2), 0, 1), ((4, 4, 4), 0, 0)],
)
def test_a_cliff_needs_one_low_neighbour_and_the_ships_side_is_none(heights, towers, cliffs):
    rows = zip((2, 0, 1), heights, strict=True)
    found = practice(*(at(1, row, 2 * n + 2) for row, height in rows for n in range(height)))
    assert (found.towers, found.cliffs) == (towers, cliffs)


def test_both_halves_of_a_bay_are_one_stack_and_one_port_alone_is_not_judged():
    stow = at(1, 0, 2), at(3, 0, 2, to=2), at(2, 1, 2, to=3), at(6, 0, 2), at(6, 1, 2)
    found, alone = practice(*stow), practice(*stow[3:])
    assert (found.bays, found.bay_ports, found.stacks, found.mixed_stacks) == (2, 4, 4, 1)
    assert (alone.bays, alone.bay_ports, alone.stacks, alone.mixed_stacks) == (0, 0, 0, 0)


def test_a_dangerous_box_is_buried_only_by_other_cargo_above_it():
    pair = at(1, 0, 2, imdg="3"), at(1, 0, 4, imdg="3")
    beside = at(3, 0, 2), at(3, 0, 4)
    assert (practice(*pair).dangerous, practice(*pair, *beside, at(3, 0, 6)).buried) == (2, 0)
    assert practice(*pair, *beside, at(2, 0, 6)).buried == 2


def test_a_voyage_sums_its_departures():
    kpis = in_blocks().kpis
    # Only the first departure has two ports: bay 02 holds both, and bay 06 one.
    assert (kpis.ports_a_bay, kpis.mixed_stacks, kpis.off_block) == (1.5, 0.25, 0.1667)
    assert (kpis.buried, kpis.by_the_head) == (None, None)


def test_by_the_head_is_a_share_of_the_departures_with_cargo():
    # Four boxes fill the fore bay, and four more bring her level.
    cargo = line("AC", 4, weight_t=20), line("BC", 4, weight_t=20)
    kpis = simulate(scenario(*cargo, vessel={"hull": HULL}, ports=4), policy=InRows).kpis
    assert (kpis.by_the_head, kpis.ports_a_bay, kpis.off_block) == (0.5, None, None)


def test_uneven_is_what_would_have_to_change_bay():
    assert practice(at(2, 0, 2, weight_t=20)).uneven_t == 15
    assert practice(*(at(bay, 0, 2) for bay in (2, 6, 10, 14))).uneven_t == 0


def test_a_restow_is_a_move_in_the_bay_it_leaves_and_in_that_it_goes_to():
    box = at(2, 0, 2)
    assert practice(box._replace(bay=6), arrival=(box,)).long_crane == 2
    assert practice(box._replace(bay=10), arrival=(box,)).long_crane == 1


@pytest.mark.parametrize(("bays", "hours", "excess"), [((2, 6), 1 + 4, 1), ((2, 10), 1 + 2, 0)])
def test_two_cranes_cannot_work_neighbouring_bays(bays, hours, excess):
    class InTheseBays:
        def __init__(self, settings, seed):
            pass

        def decide(self, situation):
            slots = [(bay, row, 2) for bay in bays for row in (1, 2)]
            return Decision(
                tuple(Stowed(box, *slot) for box, slot in zip(situation.quay, slots, strict=True))
            )

    calls = [{"port": port, "km": 0, "cranes": 2, "moves_per_hour": 1} for port in "AB"]
    sailed = scenario(line("AB", 4, size=40), vessel={"bays": 3}, calls=calls)
    record = simulate(sailed, policy=InTheseBays)
    assert [call.depart_h - call.berth_h for call in record.calls] == [hours, hours]
    assert record.kpis.crane_excess == excess
    assert record.kpis.uneven == pytest.approx(1 / 3, abs=1e-4)
