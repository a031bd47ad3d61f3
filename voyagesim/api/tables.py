"""Results as flat pandas tables. Those that are also written as CSV have the same columns."""

from collections.abc import Callable, Iterable, Sequence
from dataclasses import fields
from functools import partial
from typing import Any

import pandas as pd

from voyagesim.formats.export.events import EVENTS_HEADER, event_rows
from voyagesim.formats.export.tables import tables_for
from voyagesim.formats.faults import quoted, suggest
from voyagesim.formats.stored.routing import columns_of, row_of
from voyagesim.formats.stored.stress import runs_table
from voyagesim.model.cargo.box import Booking
from voyagesim.model.errors import InputError
from voyagesim.model.results.design import Design, Option
from voyagesim.model.results.master import MasterPlan
from voyagesim.model.results.record import Record
from voyagesim.model.results.routing import TABLES as ROUTED
from voyagesim.model.results.routing import Routing
from voyagesim.model.results.stow_check import StowCheck
from voyagesim.model.results.stress import Estimate, Stress
from voyagesim.model.scenario import Scenario

_ESTIMATE = "mean", "low", "high", "p5", "p50", "p95"  # low and high bound the mean, at 95 %
_LEVEL = "units_per_bay", "units", "status", "bound", "occupied", "gap", "seconds"
_OPTION = "number", "ships", "vessel", "speed_kmh", "interval_days", "booking_level"
_NESTED = "intervals", "difference", "seasons"  # of an option


def table_of(result: object, name: str) -> pd.DataFrame:
    tables = next(tables for kind, tables in _BY_KIND.items() if isinstance(result, kind))
    if isinstance(result, Record):
        tables = {name: partial(_exported, name) for name in tables_for(result)} | tables
    if str(name).lower() not in tables:
        raise InputError(f"table {quoted(name)}: is unknown; {suggest(str(name), list(tables))}")
    return tables[name.lower()](result)


def _frame(header: Sequence[str], rows: Iterable[Iterable[object]]) -> pd.DataFrame:
    """Build a DataFrame. A column that is all blank becomes NaN, so that sums and means skip it."""
    frame = pd.DataFrame(list(map(tuple, rows)), columns=list(header))
    blank = frame.columns[frame.isna().all()] if len(frame) else ()
    return frame.astype(dict.fromkeys(blank, "float64"))


def _exported(name: str, record: Record) -> pd.DataFrame:
    header, rows, _ = tables_for(record)[name]
    return _frame(header, rows(record, range(len(record.calls))))


def _cargo(scenario: Scenario) -> pd.DataFrame:
    """List the cargo lines under a scenario file's keys. Keys that no line uses are left out."""
    lines = scenario.cargo
    rows = [line.model_dump(mode="json", by_alias=True) for line in lines]
    keys = [
        field.alias or name
        for name, field in Booking.model_fields.items()
        if field.is_required() or any(getattr(line, name) != field.default for line in lines)
    ]
    keys.sort(key=lambda key: key not in ("from", "to"))
    return _frame(keys, ([row[key] for key in keys] for row in rows))


def _estimates(which: str, study: Stress) -> pd.DataFrame:
    """List the `kpis` or the `differences` of a study, with a row for each variant and KPI."""
    rows = (
        (variant.policy, *variant.changes.values(), kpi, *_figures(estimate))
        for variant, summary in zip(study.variants, study.summary, strict=True)
        for kpi, estimate in getattr(summary, which).items()
    )
    return _frame(("policy", *study.variants[0].changes, "kpi", *_ESTIMATE), rows)


def _figures(estimate: Estimate) -> tuple[float | None, ...]:
    interval = estimate.interval or (None, None)
    return estimate.mean, *interval, estimate.p5, estimate.p50, estimate.p95


def _options(design: Design) -> pd.DataFrame:
    names = [field.name for field in fields(Option) if field.name not in _NESTED]
    if not design.service:
        names.remove("transfer_cost_per_year")
    cells = (_named(option, names) for option in design.options)
    return _frame(names, cells)


def _seasons(design: Design) -> pd.DataFrame:
    seasons = [(option, season) for option in design.options for season in option.seasons]
    figures = list(dict.fromkeys(name for _, season in seasons for name in season.figures))
    choices, dated = (*_OPTION, "skipped"), bool(design.years)
    rows = (
        (
            *_named(option, choices),
            season.seed,
            *map(season.figures.get, figures),
            season.error,
            *[season.year] * dated,
        )
        for option, season in seasons
    )
    return _frame((*choices, "seed", *figures, "error", *["year"] * dated), rows)


def _named(item: object, names: Iterable[str]) -> list[object]:
    values = (getattr(item, name) for name in names)
    return ["; ".join(value) if isinstance(value, tuple) else value for value in values]


def _levels(plan: MasterPlan) -> pd.DataFrame:
    shares = "occupancy", "footprint"
    rows = (
        (*_named(level, _LEVEL), *_named(level, shares), level is plan.best)
        for level in plan.levels
    )
    return _frame((*_LEVEL, *shares, "chosen"), rows).astype(dict.fromkeys(shares, "float64"))


def _legs(plan: MasterPlan) -> pd.DataFrame:
    names = "teu", "weight_t", "occupied", "trim_t"
    rows = (
        (*plan.ports[n : n + 2], *_named(leg, names), max(map(abs, leg.side_differences_t)))
        for n, leg in enumerate(plan.legs)
    )
    return _frame(("from", "to", *names, "side_difference_t"), rows)


def _assignment(plan: MasterPlan) -> pd.DataFrame:
    """List the chosen level's boxes by unit. As in its JSON, bays, units and calls count from 0."""
    lines = plan.best.assignment or () if plan.best else ()
    rows = ((line.bay, line.unit, *line.kind, line.count) for line in lines)
    return _frame(("bay", "unit", "from", "to", "size", "weight_t", "count"), rows)


def _restows(found: StowCheck) -> pd.DataFrame:
    return _frame(("port", "id"), ((at.port, box) for at in found.restows for box in at.ids))


def _routed(name: str, routing: Routing) -> pd.DataFrame:
    return _frame(columns_of(ROUTED[name]), (row_of(n).values() for n in getattr(routing, name)))


_BY_KIND: dict[type, dict[str, Callable[[Any], pd.DataFrame]]] = {
    Record: {
        "events": lambda record: _frame(EVENTS_HEADER, event_rows(record)),
    },
    Stress: {
        "runs": lambda study: _frame(*runs_table(study)),
        "summary": partial(_estimates, "kpis"),
        "differences": partial(_estimates, "differences"),
    },
    Design: {"options": _options, "seasons": _seasons},
    MasterPlan: {"levels": _levels, "legs": _legs, "assignment": _assignment},
    Routing: {name: partial(_routed, name) for name in ROUTED},
    StowCheck: {
        "violations": lambda found: _frame(
            ("rule", "violation"), zip(found.rules, found.violations, strict=True)
        ),
        "restows": _restows,
    },
    Scenario: {"cargo": _cargo},
}
