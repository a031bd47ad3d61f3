"""Small voyages on the built-in river that show every part of a page, with no planner."""

from tests.builders import line, scenario
from voyagesim import Decision, Rolled, Stowed, simulate
from voyagesim.model.decision import Block, Outlook

HULL = {"length_m": 50, "beam_m": 10, "depth_m": 5, "lightship_t": 500, "lightship_z_m": 2}
SPECIAL = {  # in the order of their slots
    "#1": {"iso_type": "22T6", "imdg": "3(6.1)", "un_number": "1230"},
    "#2": {"iso_type": "25R1", "temperature_c": -18},
    "#3": {"empty": True},
    "#4": {"slot": [3, 2, 2]},
}


class InRows:
    """Fills the lowest tier with 20 ft boxes, from the bow, and rolls the rest."""

    def __init__(self, settings, seed):
        pass

    def decide(self, situation):
        stow = [s for s in situation.arrival if s.box.destination > situation.call]
        slots = [(bay, row, 2) for bay in (1, 3, 5, 7) for row in (1, 2)]
        free = [slot for slot in slots if slot not in {s[1:] for s in stow}]
        quay = sorted(situation.quay, key=lambda box: box.id)
        stow += [Stowed(box, *slot) for box, slot in zip(quay, free, strict=False)]
        return Decision(tuple(stow), tuple(Rolled(b, "no free slot") for b in quay[len(free) :]))


class InBlocks(InRows):
    """At A, cuts bay 02 in two, for B and for C, and gives bay 06 whole to C."""

    def decide(self, situation):
        stow = super().decide(situation).stow
        if situation.call:
            return Decision(stow)
        blocks = Block(2, (2,), (1,)), Block(2, (1,), (2,)), Block(6, (2, 1), (2,))
        account = 2, 0, 0, 0.0, "feasible", "optimal", 0, 0, 2
        return Decision(stow, (), Outlook(*account, None, 2, (2, 1), blocks, 0.1667))


def two_ports():
    """In rows, #3 is a box for B in the stack that C is given."""
    return scenario(line("AB", 3, ids=["#2", "#3", "#4"]), line("AC", 3, ids=["#1", "#5", "#6"]))


def in_blocks():
    return simulate(two_ports(), policy=InBlocks)


def on_the_river(*cargo, ports=("Wanzhou", "Yichang", "Wuhan"), hull=HULL, **tables):
    """A metre of draft is 500 t, so she draws 1 m when light."""
    calls = [{"port": port} for port in ports]
    tables = {"start_date": "2026-02-01", "calls": calls} | tables
    return scenario(*cargo, vessel={"hull": hull}, **tables)


def special_cargo():
    trip = "Wanzhou", "Wuhan"
    cargo = [
        line(trip, 1, weight_t=10 + n, ids=[name], freight=900, **kind)
        for n, (name, kind) in enumerate(SPECIAL.items())
    ]
    plain = line(("Yichang", "Wuhan"), 5, ids=[f"#{n}" for n in range(5, 10)], freight=700)
    costs = {"per_move": 100, "currency": "¥", "assumed": True}
    return on_the_river(*cargo, plain, costs=costs)


def fleet(ships=4):
    """They start a few hours apart, so they all queue at the Three Gorges together."""
    service = {"ships": ships, "cycles": 2, "interval_days": 0.25}
    cargo = line(("Wanzhou", "Wuhan"), 9), line(("Wuhan", "Wanzhou"), 2)
    return simulate(on_the_river(*cargo, service=service), policy=InRows)
