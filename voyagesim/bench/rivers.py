"""The suite of river voyages: cargo against a bound, good practice, and time."""

from collections import defaultdict
from collections.abc import Collection, Sequence
from contextlib import ExitStack
from pathlib import Path
from statistics import fmean
from tempfile import TemporaryDirectory
from typing import NamedTuple, get_args

from voyagesim.bench.checkout import Command, checkouts, command_line
from voyagesim.bench.trades import ROUTES, TRADES, toml_of, voyages_of
from voyagesim.bench.voyages import Results, Row
from voyagesim.desk.replay.records import replan, replay
from voyagesim.formats.faults import quoted, suggest
from voyagesim.formats.stored.record import load_record
from voyagesim.model.cargo.stow import Rolled
from voyagesim.model.decision import Decision, Situation
from voyagesim.model.errors import InputError
from voyagesim.model.results.record import Kpis, Record
from voyagesim.model.settings import Effort, PlannerSettings
from voyagesim.planning.voyage.cargo.choice import choose_cargo
from voyagesim.planning.voyage.problem import problem_of
from voyagesim.planning.voyage.settings import TEU_WORTH
from voyagesim.simulation.fleet import Progress

_PLANNERS: dict[str, list[str]] = {"default": []} | {
    f"{solver}:{effort}": ["--solver", solver, "--effort", effort]
    for solver in ("mip", "search")
    for effort in get_args(Effort)
}
_SHARES = "on_empties", "top_heavy", "towers", "uneven", "crane_excess"


class _Sailed(NamedTuple):
    kpis: Kpis
    most_teu: float
    seconds: float


def bench_rivers(
    trades: Sequence[str],
    ships: Sequence[str],
    planners: Sequence[str],
    seeds: range,
    against: Path | None,
    progress: Progress,
) -> Results:
    """Sail each voyage with each planner in turn. Times omit start-up; ratios are to the last."""
    voyages = voyages_of(_chosen("trade", trades, TRADES), _chosen("ship", ships, ROUTES), seeds)
    planners = _chosen("planner", planners or ["default"], _PLANNERS)
    sailed: dict[str, dict[str, list[_Sailed]]] = defaultdict(lambda: defaultdict(list))
    with ExitStack() as stack:
        file = Path(stack.enter_context(TemporaryDirectory()), "scenario.toml")
        run = {
            name: stack.enter_context(command_line(at)) for name, at in checkouts(against).items()
        }
        rivals = {name: (run["this"], _PLANNERS[name]) for name in planners}
        rivals |= {"other": (run["other"], [])} if against else {}
        for done, voyage in enumerate(voyages):
            progress(done, len(voyages), voyage.group)
            file.write_text(toml_of(voyage), encoding="utf-8")
            for name, (command, flags) in rivals.items():
                if not done:
                    command("run", file, *flags)  # to compile and import
                sailed[voyage.group][name].append(_sail(command, file, voyage.seed, flags))
    rows = [
        _row(group, name, each, yardstick=[*by_planner.values()][-1])
        for group, by_planner in sailed.items()
        for name, each in by_planner.items()
    ]
    return Results("rivers", seeds.start, rows)


def most_teu(record: Record) -> float:
    """Return a linear upper bound on the TEU carried, had all actual cargo been known at once."""
    idle = _Idle()
    replan(record, {"policy": "hindsight"}, policy=lambda settings, seed: idle)
    problem = problem_of(idle.situations[0], PlannerSettings(), with_forecast=True)
    return choose_cargo(problem, problem.table["worth"], futures=None, nodes=0).bound / TEU_WORTH


class _Idle:
    """A policy that loads nothing and keeps the situations that it is given."""

    def __init__(self) -> None:
        self.situations: list[Situation] = []

    def decide(self, situation: Situation) -> Decision:
        self.situations.append(situation)
        return Decision((), tuple(Rolled(box, "not planned") for box in situation.quay))


def _chosen(noun: str, names: Sequence[str], known: Collection[str]) -> list[str]:
    for name in (name for name in names if name not in known):
        raise InputError(f"{noun} {quoted(name)} is unknown; {suggest(name, list(known))}")
    return list(dict.fromkeys(names or known))


def _sail(command: Command, file: Path, seed: int, flags: list[str]) -> _Sailed:
    """Run a voyage with some checkout's command, and judge its record with this one's checker."""
    out = file.with_name("record.json")
    seconds = command("run", file, "--seed", seed, "--out", out, *flags)
    record = load_record(out)
    return _Sailed(replay(record).record.kpis, most_teu(record), seconds)


def _row(group: str, planner: str, sailed: list[_Sailed], yardstick: list[_Sailed]) -> Row:
    def mean(name: str) -> float:
        return fmean(getattr(each.kpis, name) for each in sailed)

    seconds = fmean(each.seconds for each in sailed)
    return {
        "trade": group,
        "planner": planner,
        "voyages": len(sailed),
        "cargo_short_%": 100 * (1 - mean("carried_teu") / fmean(e.most_teu for e in sailed)),
        "restows": mean("restows"),
        "violations": sum(each.kpis.violations for each in sailed),
        "seconds": seconds,
        "time_ratio": seconds / fmean(each.seconds for each in yardstick),
        **{f"{name}_%": 100 * mean(name) for name in _SHARES},
        "list_deg": mean("mean_list_deg"),
    }
