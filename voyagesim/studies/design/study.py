"""Run a design, saving as it goes."""

import hashlib
import json
import math
from collections import defaultdict
from collections.abc import Sequence
from dataclasses import replace
from functools import cache
from pathlib import Path
from statistics import fmean

from voyagesim._version import __version__
from voyagesim.formats.faults import warn
from voyagesim.formats.stored.design import load_design, save_design
from voyagesim.formats.stored.journal import Journal
from voyagesim.model.cargo.history import WEEK_DAYS
from voyagesim.model.errors import InputError
from voyagesim.model.network import Network
from voyagesim.model.results.design import Design, Measure, Option, Season
from voyagesim.model.route import Service
from voyagesim.model.scenario import Scenario
from voyagesim.studies.batch.jobs import Failure
from voyagesim.studies.batch.run import Workers, run_batch
from voyagesim.studies.common import (
    for_many_voyages,
    is_random,
    job_key,
    name_of,
    saved_study,
    seeds_of,
)
from voyagesim.studies.design import network
from voyagesim.studies.design.candidates import (
    DAYS_A_YEAR,
    Candidate,
    Choices,
    as_a_service,
    candidates,
    period_days,
)
from voyagesim.studies.design.market import spells_in
from voyagesim.studies.design.ranking import ranked, summed_up
from voyagesim.studies.design.season import sail_seasons
from voyagesim.studies.years import chosen_years, started_in

MAX_OPTIONS = 500
MAX_CALLS_SAILED = 2_000_000  # over all options and runs
_MOST_RUNS = 1000
_RUNS = 4
_OPTIONS_A_BATCH = 12
_SEASON_DAYS = 91

Seasons = tuple[Season, ...]  # of one batch of options, on one seed


def run_design(
    scenario: Scenario,
    choices: Choices,
    days: float | None,
    least_punctuality: float,
    runs: int | None,
    seed: int,
    out: Path | None,
    workers: Workers,
) -> Design:
    """Sail the seasons that `out` does not hold yet, and rank the options."""
    _check(choices, days, least_punctuality, runs, seed)
    if isinstance(scenario, Network):
        sailed = _of_a_network(
            network.for_days(scenario, days or (DAYS_A_YEAR - 1 if choices.years else None)),
            choices,
            least_punctuality,
            runs,
            seed,
            out,
            workers,
        )
        return _saved(*sailed, out)
    if choices.service is not None:
        raise InputError("service: names one of [[services]], and there are none; leave it out")
    base = _base(scenario)
    if years := chosen_years(base, choices.years):
        base, days, runs = started_in(base, min(years)), days or DAYS_A_YEAR, runs or 1
    history_days = WEEK_DAYS * base.history().weeks
    days = days or max(round(base.sailings * period_days(base), 2), history_days, _SEASON_DAYS)
    runs = runs if runs and len(years) > 1 else _runs(base, runs)
    _check_work(base, choices, days, runs * (len(years) or 1))
    every = list(candidates(base, choices, days))
    _warn_of_prices(base, choices)
    policy = name_of(choices.policy) if choices.policy else base.planner.policy
    study = _fingerprint(every, seed, policy)
    journal = Journal(out, study, Seasons)
    seeds, batches = seeds_of(seed, runs), _batches(every)
    seasons_of = _seeds_and_years(seeds, years)
    earlier = saved_study(load_design, out, study)
    outcomes = run_batch(
        sail_seasons,
        {job_key(n, *s): (batch, *s) for s in seasons_of for n, batch in enumerate(batches)},
        workers,
        journal=journal,
        known=_finished(earlier, [[c.option for c in b] for b in batches]) if earlier else None,
        noun="batches of seasons",
    )
    options = []
    for number, batch in enumerate(batches):
        for place, candidate in enumerate(batch):
            seasons = [_season(outcomes[job_key(number, *s)], place, *s) for s in seasons_of]
            options.append(summed_up(candidate, seasons, least_punctuality))
    options += _dropped(every, seeds)
    measure = _measure(base, options)
    result = Design(
        *(__version__, base.name, study, base.start_date.isoformat(), float(days)),
        *(least_punctuality, base.costs.note if base.costs else ""),
        *(measure, ranked(options, measure)),
        policy=policy,
        counted_once=any(each.timed_days > days for each in every),
        years=tuple(years),
    )
    return _saved(result, journal, out)


def _of_a_network(
    scenario: Network,
    choices: Choices,
    least_punctuality: float,
    runs: int | None,
    seed: int,
    out: Path | None,
    workers: Workers,
) -> tuple[Design, Journal[Seasons]]:
    base = for_many_voyages(scenario).with_planner(aim=scenario.planner.aim or "occupancy")
    if years := chosen_years(base, choices.years):
        base, runs = started_in(base, min(years)), runs or 1
    assert isinstance(base, Network)
    every, seeds = list(network.variations(base, choices)), seeds_of(seed, _runs(base, runs))
    sailed = [each for each in every if not each.option.dropped]
    calls = sum(v.network.sailings_of(s) * len(s.calls) for v in sailed for s in v.network.services)
    seasons_of = _seeds_and_years(seeds, years)
    _check_calls(calls * len(seasons_of))
    _warn_of_prices(base, choices)
    policy = name_of(choices.policy) if choices.policy else base.planner.policy
    parts = [(repr(each.option), each.network.model_dump_json()) for each in every]
    study = hashlib.sha256(json.dumps([__version__, seed, policy, parts]).encode()).hexdigest()[:32]
    journal, earlier = Journal(out, study, Seasons), saved_study(load_design, out, study)
    outcomes = run_batch(
        network.sail_variation,
        {job_key(n, *s): (each, *s) for s in seasons_of for n, each in enumerate(sailed)},
        workers,
        journal=journal,
        known=_finished(earlier, [[each.option] for each in sailed]) if earlier else None,
        noun="seasons",
    )
    options = [each.option for each in every if each.option.dropped]
    for number, each in enumerate(sailed):
        seasons = [_season(outcomes[job_key(number, *s)], 0, *s) for s in seasons_of]
        options.append(network.summed_up(each, seasons, least_punctuality))
    measure, days = _measure(base, options), float(WEEK_DAYS * base.network.weeks)
    service = base.services[every[0].service].name
    result = Design(
        *(__version__, f"{base.name or 'Network'}, service {service}", study),
        *(base.start_date.isoformat(), days, least_punctuality),
        *(base.costs.note if base.costs else "", measure, ranked(options, measure)),
        policy=policy,
        service=service,
        years=tuple(years),
    )
    return result, journal


def _seeds_and_years(seeds: range, years: Sequence[int | None]) -> list[tuple[int, int | None]]:
    return [(seed, year) for year in years or [None] for seed in seeds]


def _saved(result: Design, journal: Journal[Seasons], out: Path | None) -> Design:
    if out:
        save_design(result, out)
        journal.discard()
    return result


def _check(
    choices: Choices, days: float | None, least_punctuality: float, runs: int | None, seed: int
) -> None:
    lists = choices.ships, choices.vessels, choices.speeds_kmh, choices.intervals_days
    count = math.prod(len(each) or 1 for each in (*lists, choices.booking_levels))
    if (count := count * (len(choices.skips) + 1)) > MAX_OPTIONS:
        raise InputError(f"the choices make {count:,} options; give at most {MAX_OPTIONS}")
    for what, values, kind, least, most in (
        ("ships", choices.ships, int, 1, 100),
        ("vessel, hire", list(choices.vessels.values()), float, 0, 1_000_000_000),
        ("speed", choices.speeds_kmh, float, 1, 100),
        ("interval", choices.intervals_days, float, 0.01, 366),
        ("booking level", choices.booking_levels, float, 0, 10),
        ("days", [days], float, 1, 3660),
        ("punctuality", [least_punctuality], float, 0, 1),
        ("runs", [runs], int, 1, _MOST_RUNS),
        ("seed", [seed], int, 0, 10**12),
    ):
        for value in (value for value in values if value is not None):
            if not (isinstance(value, int | kind) and least <= value <= most):
                whole = "a whole number from " * (kind is int)
                raise InputError(f"{what}: {value} cannot be used; give {whole}{least} to {most:,}")


def _check_work(base: Scenario, choices: Choices, days: float, runs: int) -> None:
    """Refuse a design whose options, seasons and runs are too many together."""
    service = base.service or Service()
    intervals: Sequence[float | None] = choices.intervals_days or [service.interval_days]
    round_trip_days = period_days(base) * service.ships
    sailings = sum(
        ships * spells_in(days, ships * interval if interval else round_trip_days)
        for ships in choices.ships or [service.ships]
        for interval in intervals
    )
    others = choices.vessels, choices.speeds_kmh, choices.booking_levels, [(), *choices.skips]
    calls = sailings * len(base.loop) * runs * math.prod(len(each) or 1 for each in others)
    _check_calls(calls)


def _check_calls(calls: int) -> None:
    if calls > MAX_CALLS_SAILED:
        raise InputError(
            f"the options, days and runs come to {calls:,} calls, and the limit is "
            f"{MAX_CALLS_SAILED:,}; give fewer of one, or a longer interval"
        )


def _base(scenario: Scenario) -> Scenario:
    """Turn the scenario into the service that every option starts from."""
    if scenario.on_board or any(line.slot for line in scenario.cargo):
        warn("a design is of a service in general, so pins and boxes on board are left out")
    # The same limits hold and the same cargo goes, without the time that good practice takes.
    aim = scenario.planner.aim or "occupancy"
    return for_many_voyages(as_a_service(scenario)).with_planner(aim=aim)


def _runs(base: Scenario, asked: int | None) -> int:
    if asked == 1 and is_random(base):
        warn("one season gives no intervals, and its ranking may be luck; give more runs")
    return asked or (_RUNS if is_random(base) else 1)


def _warn_of_prices(base: Scenario, choices: Choices) -> None:
    unpriced = [name for name, hire in choices.vessels.items() if hire is None]
    if len(unpriced) > 1 and base.costs and not base.costs.slot_per_day:
        warn(
            f"{' and '.join(unpriced)} cost the same for a day; give costs.slot_per_day, or each "
            f"its own hire, as in --vessel {unpriced[0]}=9000"
        )


def _fingerprint(every: Sequence[Candidate], seed: int, policy: str) -> str:
    digest = hashlib.sha256(json.dumps([__version__, seed, policy]).encode())
    for each in every:
        scenarios = each.route.model_dump_json(), each.market.scenario.model_dump_json()
        digest.update(json.dumps([repr(each.option), float(each.days), scenarios]).encode())
    return digest.hexdigest()[:32]


def _batches(every: Sequence[Candidate]) -> list[list[Candidate]]:
    """Group options with the same ship and loads, so that one worker can reuse their stows."""
    alike = defaultdict(list)
    for each in (each for each in every if not each.option.dropped):
        option = each.option
        alike[option.vessel, each.headway_days, option.booking_level, option.skipped].append(each)
    return [
        group[start : start + _OPTIONS_A_BATCH]
        for group in alike.values()
        for start in range(0, len(group), _OPTIONS_A_BATCH)
    ]


def _season(outcome: Seasons | Failure, place: int, seed: int, year: int | None) -> Season:
    return Season(seed, {}, outcome.error, year) if isinstance(outcome, Failure) else outcome[place]


def _finished(earlier: Design, batches: list[list[Option]]) -> dict[str, Seasons]:
    """Collect the batches that an earlier run of this design sailed with no failure."""
    of_option = {option.number: option.seasons for option in earlier.options}
    return {
        job_key(number, seasons[0].seed, seasons[0].year): seasons
        for number, batch in enumerate(batches)
        for seasons in zip(*(of_option.get(each.number, ()) for each in batch), strict=False)
        if all(season.figures for season in seasons)
    }


def _dropped(every: Sequence[Candidate], seeds: range) -> list[Option]:
    """List the options that were ruled out before sailing, with the cargo of their market."""
    of_level = {each.option.booking_level: each for each in every}

    @cache
    def offered(level: float) -> float:
        market, days = of_level[level].market, of_level[level].days
        return round(fmean(market.teu(seed, days) for seed in seeds) * DAYS_A_YEAR / days, 6)

    options = (each.option for each in every if each.option.dropped)
    return [replace(o, offered_teu_per_year=offered(o.booking_level)) for o in options]


def _measure(base: Scenario, options: Sequence[Option]) -> Measure:
    if base.has_freight:
        return "profit_per_year"
    priced = any(option.cost_per_teu is not None for option in options)
    return "cost_per_teu" if priced else "carried_teu_per_year"
