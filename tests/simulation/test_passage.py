"""A barge sails 1,000 km in still water at 10 km/h, over a bar that changes on 1 October."""

import pytest

from tests.builders import RollsAll, line, scenario
from voyagesim import Decision, Stowed, replay, simulate

HULL = {"length_m": 20, "beam_m": 5, "depth_m": 3, "lightship_t": 80, "lightship_z_m": 1}
FALLING, RISING = [30] * 9 + [1.2] * 3, [1.2] * 9 + [30] * 3  # laden, she draws 1 m of the 0.9
OCTOBER = [30] * 9 + [1.2] + [30] * 2


def voyage(day, bar_km=(0, 100), depth_m=FALLING, **river):
    """She does not wait for water, unless she is told to."""
    bar = {"name": "the bar", "from_km": bar_km[0], "to_km": bar_km[1], "depth_m": depth_m}
    return scenario(
        line("AB", 1, size=40, weight_t=20),
        vessel={"bays": 1, "rows": 1, "speed_kmh": 10, "hull": HULL},
        calls=[{"port": "A", "km": 1000}, {"port": "B", "km": 0}],
        start_date=f"2026-09-{day}",
        river={"current_kmh": 0, "reaches": [bar], "max_wait_days": 0} | river,
    )


class LoadsAll(RollsAll):
    def decide(self, situation):
        return Decision(tuple(Stowed(box, 2, 0, 2) for box in situation.quay))


def briefings(sailed):
    told = []

    class Listens(RollsAll):
        def decide(self, situation):
            told.append(situation)
            return super().decide(situation)

    simulate(sailed, policy=Listens)
    return told


def closure(**when):
    return {"closures": [{"name": "fog", "from_km": 400, "to_km": 500} | when]}


def lock(**more):
    return {"locks": [{"name": "the lock", "km": 500, "passage_h": 1} | more]}


@pytest.mark.parametrize(
    ("sailed", "aground"),
    [
        (voyage(24), False),
        (voyage(28), True),
        (voyage(28, bar_km=(900, 1000)), False),  # she is over it on the first day
        (voyage(28, depth_m=RISING), False),
        (voyage(24, depth_m=RISING), True),
        (voyage(24, **closure(start_day=1, hours=120)), True),
        (voyage(24, **closure(start_day=4, hours=120)), False),  # it closes behind her
        (voyage(24, depth_m=RISING, **closure(start_day=1, hours=120)), False),
        (voyage(24, **lock(passage_h=100)), True),
        (voyage(24, depth_m=OCTOBER, **lock(km=50, passage_h=900)), True),  # she lies there
    ],
)
def test_a_reach_is_foretold_and_judged_for_when_she_passes(sailed, aground):
    record = simulate(sailed, policy=LoadsAll)
    assert record.kpis.violations == aground
    assert record.kpis.min_draft_margin_m == pytest.approx(-0.1 if aground else 2)
    assert briefings(sailed)[0].legs == (record.calls[0].limits,)
    assert replay(record).differences == ()


def test_a_violation_in_another_month_gives_the_date():
    assert simulate(voyage(28), policy=LoadsAll).calls[0].violations == (
        "draft is 1.00 m; the limit at the bar is 0.9 when she passes on 2026-10-01",
    )


@pytest.mark.parametrize("river", [lock(wait_h=40), closure(per_month=5, hours=40)])
def test_the_briefing_allows_for_delays_only_if_they_may_reach_the_next_month(river):
    early, late = (briefings(voyage(day, **river))[0].legs[0] for day in (10, 24))
    assert (early.max_draft_m, late.max_draft_m) == (29.7, 0.9)


@pytest.mark.parametrize(("km", "violations"), [(250, 1), (150, 0)])
def test_a_lock_bars_a_class_with_no_hull_too(km, violations):
    sailed = scenario(
        line("AB", 1, size=40, imdg=3),
        vessel={"rows": 1},
        calls=[{"port": "A", "km": 300}, {"port": "B", "km": 200}],
        river=lock(km=km, barred_imdg=[3]),
    )
    record = simulate(sailed, policy=LoadsAll)
    assert record.kpis.violations == violations
    assert briefings(sailed)[0].legs[0].barred_imdg == (("3", "the lock"),) * violations


def test_a_built_in_lock_can_bar_a_class():
    sailed = scenario(
        calls=[{"port": "Wanzhou"}, {"port": "Yichang"}],
        river={"locks": [{"name": "Three Gorges locks", "barred_imdg": [1, "2.3"]}]},
    )
    assert [imdg for imdg, _ in briefings(sailed)[0].legs[0].barred_imdg] == ["1", "2.3"]


def test_a_backlog_is_on_the_quay_or_in_the_forecast_but_not_both():
    sailed = scenario(line("AB", 3), line("BA", 2), ports=2, service={"cycles": 3})
    second_cycle = briefings(sailed)[2]
    assert sum(box.times_rolled for box in second_cycle.quay) == 3
    assert sum(lot.count for lot in second_cycle.forecast if lot.box.times_rolled) == 2
