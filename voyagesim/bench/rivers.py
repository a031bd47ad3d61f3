"""The suite of river voyages: cargo against a bound, good practice, and time."""

from collections import defaultdict
from collections.abc import Collection, Sequence
from contextlib import ExitStack
from pathlib import Path
from statistics import fmean
from tempfile import TemporaryDirectory
from typing import NamedTuple, get_args

from voyagesim.bench.checkout import Command, checkouts, command_line
from voyagesim.bench.trades import ROUTES, TRADES, toml_of, vessel_of, voyages_of
from voyagesim.bench.voyages import Results, Row
from voyagesim.desk.replay.records import replan, replay
from voyagesim.formats.faults import quoted, suggest
from voyagesim.formats.stored.record import load_record
from voyagesim.model.cargo.stow import Rolled
from voyagesim.model.decision import Decision, Situation
from voyagesim.model.errors import InputError
from voyagesim.model.results.record import Kpis, Record
from voyagesim.model.settings import Effort, PlannerSettings
from voyagesim.planning.common.granularity import levels
from voyagesim.planning.voyage.cargo.choice import choose_cargo
from voyagesim.planning.voyage.problem import problem_of
from voyagesim.planning.voyage.settings import TEU_WORTH
from voyagesim.simulation.fleet import Progress

_FLAGS: dict[str, list[str]] = {
    "default": [],
    **{solver: ["--solver", solver] for solver in ("mip", "search")},
    **{effort: ["--effort", effort] for effort in get_args(Effort)},
    "no-blocks": ["--set", "planner.blocks=false"],
}
# Ships differ in their rows, so a granularity goes by its place among a ship's levels.
_LEVELS = {"bays": 0, "halves": 1, "pairs": -2, "stacks": -1}
_SHARES = (
    *("mixed_stacks", "off_block", "cliffs", "by_the_head"),
    *("on_empties", "top_heavy", "towers", "uneven", "crane_excess"),
)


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
    """Sail each voyage with each planner in turn. Times omit start-up; ratios are to the last.

    A planner is some words between colons, such as `mip:low`, `high:no-blocks` or `stacks`.
    """
    voyages = voyages_of(chosen("trade", trades, TRADES), chosen("ship", ships, ROUTES), seeds)
    known = _FLAGS | _LEVELS
    words = {name: chosen("planner", name.split(":"), known) for name in planners or ["default"]}
    sailed: dict[str, dict[str, list[_Sailed]]] = defaultdict(lambda: defaultdict(list))
    with ExitStack() as stack:
        file = Path(stack.enter_context(TemporaryDirectory()), "scenario.toml")
        run = {
            name: stack.enter_context(command_line(at)) for name, at in checkouts(against).items()
        }
        rivals = {name: (run["this"], own) for name, own in words.items()}
        rivals |= {"other": (run["other"], [])} if against else {}
        for done, voyage in enumerate(voyages):
            progress(done, len(voyages), voyage.group)
            file.write_text(toml_of(voyage), encoding="utf-8")
            for name, (command, own) in rivals.items():
                flags = [flag for word in own for flag in _flags(word, voyage.ship)]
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


def chosen(noun: str, names: Sequence[str], known: Collection[str]) -> list[str]:
    for name in (name for name in names if name not in known):
        raise InputError(f"{noun} {quoted(name)} is unknown; {suggest(name, list(known))}")
    return list(dict.fromkeys(names or known))


def _flags(word: str, ship: str) -> list[str]:
    if word in _FLAGS:
        return _FLAGS[word]
    return ["--granularity", str(levels(vessel_of(ship))[_LEVELS[word]].units_per_bay)]


def _sail(command: Command, file: Path, seed: int, flags: list[str]) -> _Sailed:
    """Run a voyage with some checkout's command, and judge its record with this one's checker."""
    out = file.with_name("record.json")
    seconds = command("run", file, "--seed", seed, "--out", out, *flags)
    record = load_record(out)
    return _Sailed(replay(record).record.kpis, most_teu(record), seconds)


def _row(group: str, planner: str, sailed: list[_Sailed], yardstick: list[_Sailed]) -> Row:
    def mean(name: str, times: int = 1) -> float | None:
        """Average a KPI over the voyages to which it applies."""
        values = [value for each in sailed if (value := getattr(each.kpis, name)) is not None]
        return times * fmean(values) if values else None

    carried = sum(each.kpis.carried_teu for each in sailed) / sum(e.most_teu for e in sailed)
    seconds = fmean(each.seconds for each in sailed)
    return {
        "trade": group,
        "planner": planner,
        "voyages": len(sailed),
        "cargo_short_%": 100 * (1 - carried),
        "restows": mean("restows"),
        "violations": sum(each.kpis.violations for each in sailed),
        "seconds": seconds,
        "time_ratio": seconds / fmean(each.seconds for each in yardstick),
        "ports_a_bay": mean("ports_a_bay"),
        **{f"{name}_%": mean(name, 100) for name in _SHARES},
        "list_deg": mean("mean_list_deg"),
    }
