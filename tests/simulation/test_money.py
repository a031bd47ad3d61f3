import pytest
from rich.console import Console

from tests.builders import RollsAll, line, scenario
from voyagesim import InputError, load_record, load_scenario, replay, save_record, simulate
from voyagesim.formats.data.builtin import bundled_names
from voyagesim.report.scenario import show_scenario

COSTS = {
    "ship_per_day": 2000,
    "slot_per_day": 100,
    "fuel_per_t": 500,
    "per_move": 10,
    "per_call": 100,
    "per_lock": 70,
    "per_rolled_box": 25,
}
TARIFF = [
    {"empty": True, "per_box": 5},
    {"size": 20, "up_to_km": 100, "per_box": 10, "per_km": 1},
    {"size": 20, "per_km": 0.75},
]


def test_revenue_and_each_cost_agree_with_the_arithmetic(tmp_path):
    """Four slots for five boxes. She sails 10 h, locks for 2 h and works 2 x (1 + 4) h."""
    record = simulate(
        scenario(
            line("AB", 5, freight=900),
            calls=[
                {"port": port, "km": km, "cranes": 1, "moves_per_hour": 1}
                for port, km in (("A", 160), ("B", 0))
            ],
            vessel={"bays": 1, "tiers": 1, "engine": {"power_kw": 890, "hotel_kw": 50}},
            river={"current_kmh": 0, "locks": [{"name": "Lock", "km": 80, "passage_h": 2}]},
            costs=COSTS,
        )
    )
    kpis = record.kpis
    assert (kpis.hours, kpis.fuel_t, kpis.revenue) == (22, 2, 3600)
    assert (kpis.ship_cost, kpis.fuel_cost, kpis.move_cost) == (2200, 1000, 80)
    assert (kpis.call_cost, kpis.lock_cost, kpis.rolled_cost) == (200, 70, 25)
    assert (kpis.cost, kpis.profit, kpis.cost_per_teu) == (3575, 25, 893.75)
    save_record(record, tmp_path / "record.json")
    again = replay(load_record(tmp_path / "record.json"))
    assert (again.record, again.differences) == (record, ())


def test_each_cost_has_its_own_count():
    """In two round trips she rolls 2 x 3 new boxes, locks 4 times and makes 5 calls."""
    river = {"locks": [{"name": "Lock", "km": 150, "passage_h": 1}]}
    cargo, prices = line("AB", 3, freight=0), {"per_rolled_box": 1, "per_lock": 1, "per_call": 1}
    voyage = scenario(cargo, ports=2, river=river, service={"cycles": 2}, costs=prices)
    kpis = simulate(voyage, policy=RollsAll).kpis
    assert (kpis.rolled_cost, kpis.lock_cost, kpis.call_cost) == (6, 4, 5)


@pytest.mark.parametrize(
    ("freight", "costs", "figures"),
    [({}, None, (None,) * 3), ({"freight": 7}, None, (7, 0, 7)), ({}, {"per_call": 2}, (0, 6, -6))],
)
def test_money_is_null_only_where_there_is_none(freight, costs, figures):
    kpis = simulate(scenario(line("AB", 1, **freight), costs=costs)).kpis
    assert (kpis.revenue, kpis.cost, kpis.profit) == figures


def test_the_tariff_decides_which_boxes_go():
    """A slot takes two short rides that pay 110 each, or one long ride that pays 150."""
    cargo = line("AC", 2), line("AB", 2), line("BC", 2)
    kpis = simulate(
        scenario(
            *cargo,
            vessel={"bays": 1, "rows": 1, "tiers": 1},
            planner={"solver": "mip"},
            tariff=TARIFF,
        )
    ).kpis
    assert kpis.revenue == 440


def test_a_policy_sees_the_freight_of_the_first_rate_that_covers_each_box():
    seen = []

    class Looks(RollsAll):
        def decide(self, situation):
            boxes = [*situation.quay, *(lot.box for lot in situation.forecast)]
            seen.append([box.freight for box in boxes])
            return super().decide(situation)

    cargo = line("AB", 1), line("AC", 1), line("AC", 1, freight=0), line("BC", 1, empty=True)
    simulate(scenario(*cargo, tariff=TARIFF), policy=Looks)
    assert seen[0] == [110, 150, 0, 5]


@pytest.mark.parametrize(
    ("cargo", "tables", "message"),
    [
        ([line("AB", 1, freight=-1)], {}, r"\[\[cargo]] 1, freight: -1 .* at least 0"),
        ([], {"costs": {"per_move": -5}}, r"\[costs], per_move: -5 .* at least 0"),
        ([], {"tariff": [{"per_km": -1}]}, r"\[\[tariff]] 1, per_km: -1 .* at least 0"),
        ([line("AB", 1, freight=9), line("AC", 1)], {}, r"2, freight: is missing, and other lines"),
        ([line("AB", 1, size=40)], {"tariff": TARIFF}, r"1, freight: .* no \[\[tariff]] line"),
    ],
)
def test_a_bad_price_is_refused(cargo, tables, message):
    with pytest.raises(InputError, match=message):
        scenario(*cargo, **tables)


def test_a_price_for_fuel_that_nothing_burns_is_warned_of(caplog):
    load_scenario("wuhan-shuttle")
    load_scenario("overbooked", {"costs.fuel_per_t": 500})
    assert caplog.messages == [
        "overbooked: fuel has a price, but this ship burns none; give [vessel.engine]"
    ]


def test_bundled_prices_are_marked_as_assumed():
    priced = [load_scenario(name) for name in bundled_names()]
    notes = {each.costs and each.costs.note for each in priced if each.costs or each.has_freight}
    assert notes == {"CNY, at assumed prices"}


@pytest.mark.parametrize(
    ("service", "costs", "is_free"),
    [({}, {}, True), ({"patience_days": 9}, {}, False), ({}, {"per_waiting_day": 1}, False)],
)
def test_validating_remarks_on_waiting_that_is_free(service, costs, is_free):
    console = Console(record=True, width=200)
    show_scenario(console, scenario(line("AB", 1, freight=9), service=service, costs=costs))
    assert ("Waiting is free" in console.export_text()) == is_free
