"""A scenario's steady week: its room, its money and its times, on cases to be solved by eye."""

import networkx as nx
import pytest
import tomli_w

from tests.cli.running import json_of, voyagesim
from voyagesim import InputError, flows, load_scenario, route

SHIP = {"bays": 2, "rows": 2, "tiers": 2, "speed_kmh": 10}  # 16 TEU


def service(name, vessel=None, **keys):
    """A loop whose legs each take a day, from berthing to berthing."""
    calls = [{"port": port, "leg_km": 230, "moves_per_hour": 1e6} for port in name]
    return {"name": name, "vessel": SHIP | (vessel or {}), "calls": calls} | keys


def line(pair, count, **keys):
    return {"from": pair[0], "to": pair[1], "size": 20, "weight_t": 10, "count": count} | keys


def network(*cargo, services=("AB", "BC"), **tables):
    services = [service(each) if isinstance(each, str) else each for each in services]
    return {"format": 1, "services": services, "cargo": list(cargo)} | tables


HUB = network(
    line("AC", 12, freight=1000),
    line("BC", 12, freight=500),
    line("CA", 3, freight=50),
    ports=[{"name": "B", "per_transfer": 100, "transfer_h": 6}],
    costs={"per_move": 10},
)


def test_the_margin_is_freight_less_each_ride_s_moves_and_the_transfer():
    week = route(HUB)
    assert [(path.boxes, path.margin) for path in week.paths] == [(12, 860), (4, 480)]
    assert week.margin_per_week == week.bound == 12 * 860 + 4 * 480
    assert [(n.boxes, n.reason) for n in week.unserved] == [(8, "no room"), (3, "does not pay")]
    assert [(leg.origin, leg.full, leg.slot_worth) for leg in week.legs if leg.full] == [
        ("B", ("slots",), 480)
    ]
    assert (week.offered_teu, week.carried_teu, week.transhipped_teu) == (27, 16, 12)


@pytest.mark.parametrize(("due_h", "wait_days"), [(32, 8 / 24), (30, 7.25)])
def test_a_box_is_ready_once_the_ship_s_work_and_the_transfer_are_over(due_h, wait_days):
    onward = service("BC")
    onward["calls"][0]["due_h"] = due_h
    path = route(HUB | {"services": [service("AB"), onward]}).paths[0]
    assert path.rides[1].wait_days == pytest.approx(wait_days, abs=1e-3)
    assert path.transit_days == pytest.approx(2 + wait_days, abs=1e-3)


def test_a_large_network_s_rough_times_change_no_money(monkeypatch):
    monkeypatch.setattr("voyagesim.planning.network.flow._QUICK_DEMANDS", 0)
    assert route(HUB).margin_per_week == 12 * 860 + 4 * 480


def test_with_no_freight_the_most_teu_go():
    week = route(network(line("AC", 10), line("AB", 4, size=40), line("BC", 8)))
    assert (week.aim, week.margin_per_week, week.carried_teu, week.bound) == ("teu", 0, 24, 24)


@pytest.mark.parametrize(
    ("vessel", "box", "boxes", "limit"),
    [
        ({"stack_limit_t": 25}, {}, 10, "tonnes"),
        ({"plugs_per_stack": 1}, {"reefer": True}, 4, "plugs"),
        ({"profile": [{"bays": [1], "bay_length": 20}]}, {"size": 40}, 4, "40 ft slots"),
    ],
)
def test_a_ship_s_own_limits_hold(vessel, box, boxes, limit):
    week = route(network(line("AB", 20, **box), services=[service("AB", vessel)]))
    assert (week.paths[0].boxes, week.legs[0].full) == (boxes, (limit,))


def test_a_ship_that_bars_the_goods_gets_none():
    loops = [service("AB", {"barred_imdg": ["3"]}), service("ACB")]
    week = route(network(line("AB", 2, imdg="3"), line("AB", 2), services=loops))
    assert [path.rides[0].service for path in week.paths] == ["ACB", "AB"]


def test_a_lock_that_bars_the_goods_stops_them():
    lock = {"name": "Dam", "km": 50, "passage_h": 1, "barred_imdg": ["3"]}
    calls = [{"port": "A", "km": 100}, {"port": "B", "km": 0}]
    loops = [service("AB") | {"calls": calls}]
    week = route(network(line("AB", 2, imdg="3"), services=loops, river={"locks": [lock]}))
    assert [left.reason for left in week.unserved] == ["no ship may carry it"]


def test_cargo_for_a_port_with_no_service_is_unserved():
    week = route(network(line("AZ", 2), ports=[{"name": "Z"}]))
    assert [left.reason for left in week.unserved] == ["no service"]


def test_low_water_takes_tonnes_away():
    summer, winter = (route("chongqing-shanghai", month=month) for month in (8, 2))
    assert winter.carried_teu < summer.carried_teu
    assert {leg.shallowest for leg in winter.legs if leg.full} == {"Jingzhou to Chenglingji"}
    assert all(leg.weight_t <= leg.room_t for leg in winter.legs)
    with pytest.raises(InputError, match="give 1 to 12"):
        route("chongqing-shanghai", month=13)


def test_a_single_service_books_by_the_sailing_and_never_tranships():
    tables = {"format": 1, "vessel": SHIP, "calls": service("AHBHC")["calls"]}
    week = route(tables | {"cargo": [line("AC", 16)], "service": {"interval_days": 14}})
    assert (week.carried_teu, week.transhipped_teu, week.legs[1].teu) == (8, 0, 16)


def test_a_service_that_cannot_keep_its_interval_is_named():
    ended = voyagesim("route", "chongqing-weekly", "--set", "service.ships=2")
    assert "days for a round trip, and has fewer" in " ".join(ended.out.split())


def test_the_json_and_the_tables_give_each_ride(tmp_path):
    (path := tmp_path / "hub.toml").write_text(tomli_w.dumps(HUB))
    week = json_of("route", path)
    assert [(r["service"], r["from"], r["to"]) for r in week["paths"][0]["rides"]] == [
        ("AB", "A", "B"),
        ("BC", "B", "C"),
    ]
    assert list(route(path).table("legs").columns) == list(week["legs"][0])


def test_a_network_s_graph_holds_the_week():
    graph = flows(load_scenario(HUB))
    way = nx.shortest_path(graph, "A", "C")
    assert way == ["A", ("AB", 0), ("AB", 1), "B", ("BC", 0), ("BC", 1), "C"]
    edges = [graph.edges[edge] for edge in nx.utils.pairwise(way)]
    assert [edge["kind"] for edge in edges] == ["load", "leg", "discharge"] * 2
    assert [edge["teu"] for edge in edges] == [12, 12, 12, 16, 16, 16]
    assert edges[1]["room_teu"] == 16
