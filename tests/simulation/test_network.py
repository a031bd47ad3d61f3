"""Services that share a market. Most cases are a feeder from A to the hub B, and a trunk to C."""

from dataclasses import replace

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from tests.builders import RollsAll, feeder_and_trunk, line, network, scenario, service
from voyagesim import make_policy, replan, replay, simulate
from voyagesim.bench.networks import ring_of_loops
from voyagesim.bench.soak.ledger import lost_boxes
from voyagesim.model.cargo.stow import HELD_BACK
from voyagesim.simulation.accounts.hubs import loadings
from voyagesim.simulation.steady.week import route


def rides_of(record):
    """For each box, its service and hour of loading on each ride."""
    rides = {}
    for box in sorted(loadings(record.calls), key=lambda box: box.transfers):
        call = record.calls[box.origin]
        rides.setdefault(box.id, []).append((call.service, call.berth_h))
    return rides


def told(case):
    situations = []

    class Overheard:
        def __init__(self, settings, seed):
            self._policy = make_policy(settings, seed)

        def decide(self, situation):
            situations.append(situation)
            return self._policy.decide(situation)

    return simulate(case, policy=Overheard), situations


def test_a_box_keeps_its_number_and_its_ship_sails_on_for_it():
    record = simulate(feeder_and_trunk(line("AC", 1, ids=["X"])))
    assert rides_of(record) == {"X": [("feeder", 0), ("trunk", 168)]}  # after the one week booked
    kpis = record.kpis
    assert (kpis.offered_teu, kpis.carried_teu, kpis.delivered_teu, kpis.transhipped_teu) == (
        1,
    ) * 4
    assert [call.port for call in record.calls] == list("ABA" + "BCBC")
    assert kpis.mean_transit_days == pytest.approx((168 + 1 + 10) / 24, abs=0.01)
    assert record.table("hub-stock")["TEU waiting"].tolist() == [1, 0]


@pytest.mark.parametrize(("transfer_h", "loaded_h"), [(7.9, 20), (8.1, 188)])
def test_a_box_waits_for_the_transfer_time_after_its_ship_has_left(transfer_h, loaded_h):
    """The feeder leaves B just after hour 12, and the trunk berths at hour 20."""
    hub = [{"name": "B", "transfer_h": transfer_h}]
    case = feeder_and_trunk(line("AC", 1, ids=["X"]), due_h=20, ports=hub)
    assert rides_of(simulate(case))["X"][1] == ("trunk", loaded_h)


def test_a_box_that_is_delayed_misses_its_ship_once_and_takes_the_next():
    fog = {"name": "Fog", "from_km": 100, "to_km": 200, "start_day": 0, "hours": 200}
    calls = [{"port": "A", "km": 200}, {"port": "B", "km": 100}]
    services = [service("feeder", "AB") | {"calls": calls}, service("trunk", "BC", due_h=20)]
    case = network(services, line("AC", 1, ids=["X"]), river={"closures": [fog]})
    record = simulate(case)
    assert rides_of(record)["X"][1] == ("trunk", 356)
    assert [(call.berth_h, call.missed) for call in record.calls if call.missed] == [(20, ("X",))]
    assert record.services["trunk"].missed_connections == record.kpis.missed_connections == 1


def test_the_next_ship_keeps_room_for_a_box_that_is_still_on_its_way():
    """At D, the trunk could fill up for C with better freight. The feeder has not reached B yet."""
    trunk = service("trunk", "DBC", km=300, due_h=2)
    cargo = line("AC", 0, actual=3, freight=500), line("DC", 8, freight=900)
    record, situations = told(network([service("feeder", "AB"), trunk], *cargo))
    at_d = next(each for each in situations if each.ports[0] == "D")
    assert [(lot.count, lot.box.transfers) for lot in at_d.forecast] == [(3, 1)]
    assert [call.loaded for call in record.calls if call.service == "trunk"][:2] == [5, 3]


def test_a_box_at_a_hub_is_never_withdrawn_and_goes_before_better_freight():
    cargo = line("AC", 4, freight=900), line("BC", 0, actual=8, freight=5000)
    case = feeder_and_trunk(*cargo, due_h=100, network={"weeks": 1, "patience_days": 0.25})
    kpis = simulate(case).kpis
    assert (kpis.transhipped_teu, kpis.delivered_teu, kpis.lost_teu) == (4, 8, 4)


def test_cargo_that_the_next_ship_has_no_room_for_waits_at_its_origin():
    cargo = line("AC", 8, freight=500), line("BC", 5, freight=900)
    record = simulate(feeder_and_trunk(*cargo, due_h=20, network={"weeks": 3}))
    assert {reason for call in record.calls for _, reason in call.rolled} == {HELD_BACK}
    assert (record.kpis.transhipped_teu, record.kpis.max_hub_teu) == (9, 3)
    assert record.kpis.delivered_teu == 3 * 8


def test_no_fleet_sails_on_for_boxes_that_an_empty_ship_refuses():
    def policy(settings, seed):
        return (RollsAll if seed else make_policy)(settings, seed)  # the feeder's seed is 0

    case = feeder_and_trunk(line("AC", 2), costs={"per_waiting_day": 24})
    record = simulate(case, policy=policy)
    assert (record.kpis.backlog_teu, record.kpis.lost_teu, len(record.calls)) == (2, 0, 7)
    assert set(record.table("journeys")["Fate"]) == {"at a hub"}
    assert record.kpis.waiting_cost == pytest.approx(2 * (record.kpis.hours - 168), abs=0.1)


def test_freight_is_earned_once_and_shared_by_distance():
    services = [service("feeder", "AB"), service("trunk", "BC", km=300)]
    prices = {"costs": {"per_move": 10, "ship_per_day": 100}}
    hub = [{"name": "B", "per_transfer": 25}]
    record = simulate(network(services, line("AC", 2, freight=1000), ports=hub, **prices))
    whole, (feeder, trunk) = record.kpis, record.services.values()
    assert (whole.revenue, feeder.revenue, trunk.revenue) == (2000, 500, 1500)
    assert (whole.move_cost, whole.transfer_cost, trunk.transfer_cost) == (80, 50, 50)
    assert whole.cost == pytest.approx(feeder.cost + trunk.cost, abs=0.02)
    assert whole.profit_per_week == 2000 - 80 - 50 - 2 * 700
    assert record.table("calls")["Revenue"].sum() == 2000


def test_a_steady_week_pays_for_the_weight_that_rides_after_the_last_week():
    def profit(due_h):
        trunk = service("trunk", "BC", due_h=due_h) | {"vessel": {"preset": "river-100"}}
        cargo = line("AC", 8, weight_t=25, freight=900)
        record = simulate(
            network([service("feeder", "AB"), trunk], cargo, costs={"fuel_per_t": 7000})
        )
        return record.kpis.profit, record.kpis.profit_per_week

    (caught, steady), (missed, also_steady) = profit(20), profit(1)
    assert missed < caught - 1000  # she sails another round
    assert also_steady == pytest.approx(steady, abs=1)


@pytest.mark.parametrize(("freight", "carried"), [(130, 0), (150, 1)])
def test_a_box_starts_only_if_it_pays_for_its_whole_journey(freight, carried):
    prices = {"costs": {"per_move": 10}, "ports": [{"name": "B", "per_transfer": 100}]}
    case = feeder_and_trunk(line("AC", 1, freight=freight), **prices)
    assert simulate(case).kpis.carried_teu == carried


def test_services_share_a_berth_and_a_lock():
    calls = [{"port": "A", "km": 200}, {"port": "B", "km": 100}]
    twins = [service(name, "AB") | {"calls": calls} for name in ("one", "two")]
    lock = {"name": "Lock", "km": 150, "passage_h": 5}
    record = simulate(network(twins, line("AB", 0), river={"locks": [lock]}))
    waits = [(e.activity, round(e.end_h - e.start_h, 2)) for e in record.events if e.ship == 1]
    assert [wait for wait in waits if "wait" in wait[0]][:2] == [
        ("berth wait", 1),
        ("lock wait", 4),
    ]


def test_cargo_for_a_port_with_no_service_is_lost():
    case = feeder_and_trunk(line("AB", 1), line("AH", 3, 40), ports=[{"name": "H"}])
    kpis = simulate(case).kpis
    assert (kpis.offered_teu, kpis.delivered_teu, kpis.lost_teu, kpis.unserved_teu) == (7, 1, 6, 6)


def test_networks_on_one_market_meet_the_same_boxes_and_closures():
    cargo = line("AC", 5), line("BC", 3, 40), line("CA", 4)
    fog = {"name": "Fog", "from_km": 0, "to_km": 9, "per_month": 5, "hours": 9}
    chance = {"demand_cv": 0.5, "weight_cv": 0.1, "no_show": 0.1, "late_bookings": 0.1}
    shared = {"uncertainty": chance, "network": {"weeks": 3}}
    hub = feeder_and_trunk(*cargo, river={"closures": [fog]}, **shared)
    loop = service("direct", "CBA", interval_days=3, ships=2)
    direct = network([loop], *cargo[::-1], river={"closures": [fog | {"name": "Z"}, fog]}, **shared)

    def met(case, seed):
        record = simulate(case, seed=seed, policy=RollsAll)
        boxes = {(b.id, b.weight_t, c.port) for c in record.calls for b in c.draw.offered}
        return boxes, [c for c in record.closures if c.name == "Fog" and c.start_h < 500]

    assert met(hub, 1) == met(direct, 1)
    assert all(one != other for one, other in zip(met(hub, 1), met(hub, 2), strict=True))


def test_a_history_books_each_week_its_own_cargo():
    weeks = line("AC", 1, week=1), line("AC", 4, week=2)
    record = simulate(feeder_and_trunk(*weeks, network={"weeks": 3}))
    assert [len(call.draw.offered) for call in record.calls if call.draw.offered] == [1, 4, 1]


@pytest.mark.parametrize("slowest_kmh", [None, 8])
def test_a_leg_off_the_river_has_no_current_and_no_limit(slowest_kmh):
    shoal = {"name": "Shoal", "from_km": -500, "to_km": 500, "depth_m": 0.1}
    calls = [{"port": "A", "km": 100}, {"port": "B", "km": 0, "leg_km": 320}, {"port": "Sea"}]
    calls[2] |= {"due_h": 200}
    vessel = {"speed_kmh": 16} | ({"slowest_kmh": slowest_kmh} if slowest_kmh else {})
    case = scenario(calls=calls, vessel=vessel, river={"current_kmh": 4, "reaches": [shoal]})
    record = simulate(case)
    river, sea, _ = record.calls
    assert (river.limits.shallowest, sea.limits.shallowest) == ("Shoal", "")
    assert sea.arrive_h - river.depart_h == pytest.approx(100 / ((slowest_kmh or 16) + 4), 1e-4)
    assert record.calls[2].arrive_h - sea.depart_h == pytest.approx(320 / (slowest_kmh or 16), 1e-4)
    assert (record.events[-3].from_km, record.events[-3].to_km) == (0, -320)


def test_with_no_chance_a_long_run_carries_what_route_plans():
    case = ring_of_loops(3, weeks=8, seed=0)
    week, kpis = route(case), simulate(case).kpis
    assert week.transhipped_teu and week.carried_teu < 0.95 * week.offered_teu
    assert kpis.delivered_teu == pytest.approx(8 * week.carried_teu, rel=0.02)


@st.composite
def networks(draw):
    """Up to three loops in a chain. One may call twice at a port, and any may have idle ships."""
    loops = [draw(st.sampled_from(each)) for each in (["AB", "ABAC"], ["BD", "DBE"], ["DF", "BDF"])]
    fleets = st.fixed_dictionaries(
        {"ships": st.integers(1, 3), "interval_days": st.sampled_from([3, 3.5, 7, 10])}
    )
    loops = loops[: draw(st.integers(1, 3))]
    services = [service(ports, ports, **draw(fleets)) for ports in loops]
    ports = sorted(set("".join(loops)))
    trips = st.sampled_from([a + b for a in ports for b in ports if a != b])
    lines = st.tuples(trips, st.integers(0, 7), st.sampled_from([20, 40]), st.integers(3, 30))
    freight = st.integers(0, 900) if draw(st.booleans()) else st.none()
    cargo = [
        line(*each, freight=draw(freight)) for each in draw(st.lists(lines, min_size=1, max_size=6))
    ]
    return network(
        services,
        *cargo,
        network={
            "weeks": draw(st.integers(1, 3)),
            "patience_days": draw(st.sampled_from([None, 5])),
        },
        ports=[{"name": port, "transfer_h": draw(st.sampled_from([0, 30, 200]))} for port in ports],
        uncertainty={"demand_cv": draw(st.sampled_from([0, 0.6])), "port_time_cv": 1.5},
        planner={"policy": draw(st.sampled_from(["rolling", "greedy"])), "solver": "search"},
    )


@settings(max_examples=25)
@given(networks(), st.integers(0, 99))
def test_every_box_is_delivered_lost_or_waiting_once_and_none_leaves_a_hub_early(case, seed):
    record = simulate(case, seed=seed)
    kpis, services = record.kpis, record.services.values()
    assert not kpis.violations
    assert list(lost_boxes(record)) == []
    assert kpis.delivered_teu == kpis.carried_teu  # all that began its journey ended it
    for name in "offered_teu", "delivered_teu", "lost_teu", "backlog_teu", "transhipped_teu":
        assert getattr(kpis, name) == sum(getattr(each, name) for each in services) >= 0
    assert not replay(record).differences


def test_the_ledger_finds_a_box_that_leaves_a_hub_early_or_is_miscounted():
    record = simulate(feeder_and_trunk(line("AC", 1, ids=["X"]), due_h=20))
    slower = feeder_and_trunk(ports=[{"name": "B", "transfer_h": 9}])
    assert list(lost_boxes(replace(record, scenario=slower))) == ["X leaves B before it is ready"]
    miscounted = replace(record, kpis=replace(record.kpis, delivered_teu=2))
    assert list(lost_boxes(miscounted)) == ["delivered_teu is 2, but 1 were counted"]


def test_another_policy_meets_the_same_cargo_and_may_need_other_calls():
    case = feeder_and_trunk(line("AC", 5), uncertainty={"demand_cv": 0.3}, due_h=5)
    idle = simulate(case, policy=RollsAll)
    again = replan(idle)
    assert len(again.calls) > len(idle.calls)
    assert again == simulate(case)
