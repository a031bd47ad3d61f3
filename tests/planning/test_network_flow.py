"""The flow of a week, on cases that can be solved by eye and against a second formulation."""

import random
from dataclasses import replace

import pytest

from voyagesim.planning.common.program import pywraplp
from voyagesim.planning.network.flow import solve
from voyagesim.planning.network.problem import Call, Demand, Gain, Hub, Loop, Problem, Room

TWENTY, FORTY = Room(1, 0, 10, 0), Room(2, 2, 20, 0)


def loop(ports, room=Room(10), start_h=0, leg_h=24, **timetable):  # noqa: B008
    calls = (Call(port, start_h + n * leg_h, leg_h, room) for n, port in enumerate(ports))
    return Loop(ports, tuple(calls), **timetable)


def booked(pair, boxes, worth=100, use=TWENTY, barred=()):
    return Demand(*pair, boxes, worth, use, frozenset(barred))


def routed(loops, demands, hubs=None):
    return solve(Problem(tuple(loops), tuple(demands), hubs or {}), with_gains=True)


def carried(solution):
    """The boxes of each demand on each sequence of services."""
    paths = solution.boxes.items()
    return {(p.demand, *(ride.service for ride in p.rides)): round(n, 6) for p, n in paths}


def test_two_short_rides_beat_one_long_one():
    week = routed([loop("ABC")], [booked("AC", 10, 150), booked("AB", 6), booked("BC", 6)])
    assert carried(week) == {(0, 0): 4, (1, 0): 6, (2, 0): 6}
    assert week.worth == week.bound == pytest.approx(1800)


@pytest.mark.parametrize(
    ("room", "boxes"),
    [(Room(10), 5), (Room(10, 6), 3), (Room(10, tonnes=80), 4), (Room(10, plugs=2), 2)],
)
def test_each_kind_of_room_limits_a_leg(room, boxes):
    week = routed([loop("AB", room)], [booked("AB", 9, use=FORTY._replace(plugs=1))])
    assert carried(week) == {(0, 0): boxes}


def test_a_service_that_sails_twice_a_week_has_twice_the_room():
    week = routed([loop("AB", interval_h=84)], [booked("AB", 50)])
    assert carried(week) == {(0, 0): 20}
    assert week.leg_gains[0, 0].slot == pytest.approx(200)


@pytest.mark.parametrize(
    ("hubs", "worth"), [({"B": Hub(30)}, 350), ({"B": Hub(101)}, 0), ({"A": Hub()}, 0)]
)
def test_a_box_changes_ship_only_at_a_hub_and_if_it_pays(hubs, worth):
    week = routed([loop("AB"), loop("BC")], [booked("AC", 5)], hubs)
    assert week.worth == pytest.approx(worth)
    assert (0 in week.shortest) == ("B" in hubs)


def test_barred_boxes_go_another_way():
    loops, hubs = [loop("AC"), loop("AB"), loop("BC")], {"B": Hub(30)}
    week = routed(loops, [booked("AC", 2, barred=[(0, 0)]), booked("AC", 3)], hubs)
    assert carried(week) == {(0, 1, 2): 2, (1, 0): 3}


@pytest.mark.parametrize(
    ("onward", "wait_h"),
    [
        ({"start_h": 36}, 12),  # just caught
        ({"start_h": 35}, 179),  # just missed
        ({"start_h": 36, "interval_h": 336}, 96),  # 12 h one week and 180 h the next
    ],
)
def test_the_wait_at_a_hub_follows_the_timetables(onward, wait_h):
    week = routed([loop("AB"), loop("BC", **onward)], [booked("AC", 1)], {"B": Hub(0, 12)})
    (path,) = week.boxes
    assert (path.waits_h, path.hours) == ((wait_h,), 48 + wait_h)


def test_a_tie_goes_to_fewer_changes_and_then_to_less_time():
    slow, quick = loop("AC", leg_h=300), loop("AC", leg_h=200)
    loops = [loop("AB"), loop("BC", start_h=24), slow, quick]
    assert carried(routed(loops, [booked("AC", 14)], {"B": Hub()})) == {(0, 3): 10, (0, 2): 4}


def test_a_cent_outweighs_any_trouble():
    loops = [loop("AB"), loop("BC", leg_h=2000), loop("AC")]
    demands = [booked("AC", 10, 1000), booked("CA", 1), booked("AC", 10, 0.02, barred=[(0, 0)])]
    week = routed(loops, demands, {"B": Hub(0.01)})
    assert carried(week) == {(0, 0, 1): 10, (1, 2): 1, (2, 2): 10}


def test_a_box_that_just_pays_its_way_is_carried():
    assert carried(routed([loop("AB")], [booked("AB", 3, 0), booked("BA", 3, -1)])) == {(0, 0): 3}


def test_a_loop_that_calls_twice_may_be_left_and_joined_again():
    week = routed([loop("AHBHC")], [booked("AC", 10), booked("HB", 10)], {"H": Hub(5)})
    assert carried(week) == {(0, 0, 0): 10, (1, 0): 10}


def test_legs_that_the_same_boxes_fill_gain_only_together():
    week = routed([loop("ABC")], [booked("AC", 20)])
    assert set(week.leg_gains.values()) == {Gain(0, 0)}
    assert week.service_gains[0] == pytest.approx(Gain(100, 0))


def test_past_the_budget_a_gain_is_marked_as_a_bound(monkeypatch):
    monkeypatch.setattr("voyagesim.planning.network.flow._GAIN_WORK", 0)
    week = routed([loop("ABC")], [booked("AC", 20)])
    assert [gain for gain in week.leg_gains.values() if gain.slot] == [Gain(100, 0, False)]


def test_a_tonne_is_worth_its_share_of_a_box():
    week = routed([loop("AB", Room(10, tonnes=50))], [booked("AB", 20)])
    assert week.leg_gains[0, 0] == pytest.approx(Gain(0, 10))


def test_a_week_with_no_cargo_is_worth_nothing():
    assert routed([loop("AB")], []).worth == 0


def random_problem(seed):
    chance, ports = random.Random(seed), "ABCDEFG"
    loops = []
    for _ in range(4):
        calls = chance.choices(ports, k=chance.randint(3, 7))
        calls = "".join(port for n, port in enumerate(calls) if port != calls[n - 1]) or "AB"
        room = Room(chance.randint(5, 30), tonnes=chance.randint(80, 300))
        loops.append(loop(calls, room, chance.randrange(168)))
    demands = (
        booked(chance.sample(ports, 2), chance.randint(0, 12), chance.randint(1, 9) * 50, use)
        for use in [TWENTY, FORTY, Room(1, 0, 25, 0)] * 6
    )
    hubs = {port: Hub(chance.choice([0, 50, 100]), 12) for port in ports}
    return Problem(tuple(loops), tuple(demands), hubs)


def worth_by_arcs(problem):
    """The textbook model: a variable for each demand on each leg, loading and discharge."""
    lp = pywraplp.Solver.CreateSolver("GLOP")
    calls = {(s, n): c for s, each in enumerate(problem.loops) for n, c in enumerate(each.calls)}
    worth, aboard = [], []
    for demand in problem.demands:
        sails, on, off = ({call: lp.NumVar(0, 1e9, "") for call in calls} for _ in range(3))
        boxes = lp.NumVar(0, demand.boxes, "")
        for s, n in calls:
            came = sails[s, (n - 1) % len(problem.loops[s].calls)]
            lp.Add(came + on[s, n] == sails[s, n] + off[s, n])
        for port, hub in problem.hubs.items():
            loaded, landed = (
                lp.Sum(moves[at] for at, call in calls.items() if call.port == port)
                for moves in (on, off)
            )
            starts, ends = boxes * (port == demand.origin), boxes * (port == demand.destination)
            lp.Add(starts + landed == ends + loaded)
            worth.append(demand.worth * starts - hub.cost * (loaded - starts))
        aboard.append((demand.use, sails))
    for at, call in calls.items():
        lp.Add(lp.Sum(use.teu * sails[at] for use, sails in aboard) <= call.room.teu)
        lp.Add(lp.Sum(use.tonnes * sails[at] for use, sails in aboard) <= call.room.tonnes)
    lp.Maximize(lp.Sum(worth))
    assert lp.Solve() == lp.OPTIMAL
    return lp.Objective().Value()


@pytest.mark.parametrize("seed", range(12))
def test_paths_give_what_the_model_by_arcs_gives(seed):
    problem = random_problem(seed)
    week, best = solve(problem, with_gains=True), worth_by_arcs(problem)
    assert (week.worth, week.bound) == pytest.approx((best, best))

    first, *others = problem.loops
    for place, call in enumerate(first.calls):
        calls = list(first.calls)
        calls[place] = replace(call, room=call.room._replace(teu=call.room.teu + 1))
        wider = solve(replace(problem, loops=(replace(first, calls=tuple(calls)), *others)))
        assert week.leg_gains[0, place].slot == pytest.approx(wider.worth - best, abs=1e-3)
