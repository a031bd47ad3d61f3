from tests.builders import line, scenario
from voyagesim import simulate
from voyagesim.bench.money import bench_money, margin, most_margin


def test_the_bound_is_met_where_the_best_choice_is_plain():
    """Two slots a week for three boxes, of which the one that pays least is rolled and lost."""
    cargo = line("AB", 2, freight=100), line("AB", 1, freight=50)
    tables = {
        "service": {"cycles": 2, "interval_days": 7},
        "costs": {"per_move": 10, "per_rolled_box": 5},
    }
    vessel = {"bays": 1, "rows": 1, "tiers": 1}
    record = simulate(scenario(*cargo, vessel=vessel, ports=2, **tables))
    assert margin(record) == round(most_margin(record)) == 4 * 80 - 2 * 5


def test_the_loop_comes_near_its_bound():
    results = bench_money(["loop"], ["waiting"], [1.2], range(1), "occupancy", lambda *_: None)
    (row,) = results.rows
    assert 0 <= row["short_of_stacks_%"] <= row["short_%"] + 1e-6 < 2.5
    assert not results.has_faults
