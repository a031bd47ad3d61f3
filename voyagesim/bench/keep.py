"""The suite for `--keep`: change a few bookings, and plan again both ways."""

import time
from collections.abc import Sequence
from functools import partial
from itertools import count
from random import Random
from statistics import fmean
from typing import Any, NamedTuple

from voyagesim.bench.voyages import Results, Row
from voyagesim.checks.stacking import bays_taken
from voyagesim.desk.keep.voyage import keep
from voyagesim.desk.vetted import simulate
from voyagesim.formats.faults import quoted, suggest
from voyagesim.formats.scenario.read import scenario_from
from voyagesim.model.errors import InputError
from voyagesim.model.results.record import Record
from voyagesim.model.scenario import Scenario
from voyagesim.simulation.fleet import Progress
from voyagesim.studies.instances import generate

_LOAD = 0.85
_MOST_CHANGES = 3

Tables = dict[str, Any]


class _Case(NamedTuple):
    instance: str
    preset: str | None  # in place of the instance's ship
    is_numbered: bool


_CASES = {
    "grid-288": _Case("S1P4R1W2", None, True),
    "grid-kinds": _Case("S2P6R2W2", None, False),
    "river-100": _Case("S1P4R2W1", "river-100", True),
    "gorges-320": _Case("S1P4R1W2", "gorges-320", True),
    "gorges-kinds": _Case("S1P4R2W2", "gorges-320", False),
    "sea-700": _Case("S3P6R1W2", "river-sea-700", True),
}


class _Trial(NamedTuple):
    share: float  # of the boxes in both plans, those that moved
    is_undermined: bool  # a cancelled box bore another, so its slot cannot stay empty
    more_rolled_teu: int  # than when planned afresh, as is the next
    more_restows: int
    violations: int
    kept_s: float
    afresh_s: float


def bench_keep(names: Sequence[str], trials: int, seed: int, progress: Progress) -> Results:
    names = list(_CASES) if list(names) in ([], ["all"]) else names
    for name in (name for name in names if name not in _CASES):
        raise InputError(f"instance {quoted(name)} is unknown; {suggest(name, list(_CASES))}")
    rows = []
    for number, name in enumerate(names):
        tables = _tables(_CASES[name], seed)
        record, found = simulate(scenario_from(tables, name), seed=seed), []
        for trial in range(trials):
            progress(number * trials + trial, len(names) * trials, name)
            random = Random(f"{name} {seed} {trial}")
            changed = _changed(tables, 1 + trial % _MOST_CHANGES, random)
            found.append(_trial(scenario_from(changed, name), record))
        rows.append(_row(name, found))
    return Results("keep", seed, rows)


def _tables(case: _Case, seed: int) -> Tables:
    drawn = partial(generate, case.instance, seed=seed, mixing="restow")
    tables: Tables = drawn(load=_LOAD).model_dump(by_alias=True, exclude_defaults=True)
    if case.preset:
        own = scenario_from(tables, case.instance).vessel
        tables |= {"vessel": {"preset": case.preset}, "river": {"preset": "yangtze"}, "cargo": []}
        load = _LOAD * scenario_from(tables, case.preset).vessel.teu / own.teu
        tables["cargo"] = drawn(load=load).model_dump(by_alias=True, exclude_defaults=True)["cargo"]
    serials = count(1)
    for line in tables["cargo"] if case.is_numbered else ():
        line["ids"] = [f"KEPU{next(serials):07}" for _ in range(line["count"])]
    return tables


def _changed(tables: Tables, changes: int, random: Random) -> Tables:
    """Change bookings at random: cancel a box, add one, or change a weight by up to 20 %."""
    cargo = [dict(line) for line in tables["cargo"]]
    for serial in range(changes):
        line = random.choices(cargo, [line["count"] for line in cargo])[0]
        ids, change = list(line.get("ids", ())), random.choice(("cancel", "book", "weigh"))
        if change == "book":
            cargo.append(line | {"count": 1, "ids": [f"LATU{serial:07}"] * bool(ids)})
            continue
        taken = [ids.pop(random.randrange(len(ids)))] if ids else []
        line |= {"count": line["count"] - 1, "ids": ids}
        if change == "weigh":
            weight_t = round(line["weight_t"] * random.uniform(0.8, 1.2), 1)
            cargo.append(line | {"count": 1, "ids": taken, "weight_t": weight_t})
    return tables | {"cargo": cargo}


def _trial(scenario: Scenario, record: Record) -> _Trial:
    start = time.perf_counter()
    again = keep(scenario, record)
    between = time.perf_counter()
    afresh = simulate(scenario, seed=record.seed)
    assert again.kept
    return _Trial(
        share=again.kept.moved / again.kept.boxes,
        is_undermined=any(
            _bears_another(record, each.id)
            for each in again.kept.amendments
            if each.change == "cancelled"
        ),
        more_rolled_teu=again.kpis.rolled_teu - afresh.kpis.rolled_teu,
        more_restows=again.kpis.restows - afresh.kpis.restows,
        violations=again.kpis.violations,
        kept_s=between - start,
        afresh_s=time.perf_counter() - between,
    )


def _bears_another(record: Record, box_id: str) -> bool:
    for call in record.calls:
        cells = {(bay, s.row, s.tier): s.box.id for s in call.stow for bay in bays_taken(s)}
        if any(cells.get((bay, row, tier - 2)) == box_id for bay, row, tier in cells):
            return True
    return False


def _row(name: str, trials: Sequence[_Trial]) -> Row:
    return {
        "instance": name,
        "none_moved": f"{sum(not trial.share for trial in trials)}/{len(trials)}",
        "footing_lost": sum(trial.is_undermined for trial in trials),
        "mean_moved_%": 100 * fmean(trial.share for trial in trials),
        "most_moved_%": 100 * max(trial.share for trial in trials),
        "more_rolled_teu": sum(trial.more_rolled_teu for trial in trials),
        "more_restows": sum(trial.more_restows for trial in trials),
        "violations": sum(trial.violations for trial in trials),
        "times_faster": sum(t.afresh_s for t in trials) / sum(t.kept_s for t in trials),
    }
