"""The suites that time this checkout's commands beside another's: a first run, a stress test."""

from collections import defaultdict
from collections.abc import Sequence
from contextlib import ExitStack
from itertools import product
from pathlib import Path
from statistics import fmean
from tempfile import TemporaryDirectory

from voyagesim.bench.checkout import Command, checkouts, command_line
from voyagesim.bench.trades import Voyage, toml_of
from voyagesim.bench.voyages import Results, Row, stress_figures, stress_scenario
from voyagesim.formats.scenario.read import scenario_to_toml
from voyagesim.formats.stored.record import load_record
from voyagesim.formats.stored.stress import load_stress
from voyagesim.model.results.stress import Run
from voyagesim.simulation.fleet import Progress

_TURN = 50  # voyages for each worker, before the other checkout has the machine


def bench_first_run(repeats: int, against: Path | None, seed: int, progress: Progress) -> Results:
    """Time `run` in a new process with an empty compile cache, and again with the cache filled."""
    rivals = checkouts(against)
    toml = toml_of(Voyage("usual", False, "gorges-320", False, seed))
    seconds: dict[tuple[str, str], list[float]] = defaultdict(list)
    violations = dict.fromkeys(rivals, 0)
    for done, (_, name) in enumerate(product(range(repeats), rivals)):
        progress(done, repeats * len(rivals), f"{name} checkout")
        with TemporaryDirectory() as folder:
            file, out = Path(folder, "scenario.toml"), Path(folder, "record.json")
            file.write_text(toml, encoding="utf-8")
            for which in "first", "second":
                with command_line(rivals[name], cache=Path(folder, "cache")) as command:
                    seconds[name, which].append(command("run", file, "--out", out))
            violations[name] += load_record(out).kpis.violations
    rows: list[Row] = [{"checkout": name, "violations": violations[name]} for name in rivals]
    for row, which in product(rows, ("first", "second")):
        mean, last = (fmean(seconds[each["checkout"], which]) for each in (row, rows[-1]))
        row |= {f"{which}_seconds": mean, f"{which}_ratio": mean / last}
    return Results("first-run", seed, rows)


def bench_stress_against(
    runs: Sequence[int], workers: Sequence[int], against: Path, seed: int, progress: Progress
) -> Results:
    """Time a stress test in both checkouts, each with its own defaults and without start-up."""
    rows = []
    with ExitStack() as stack:
        file = Path(stack.enter_context(TemporaryDirectory()), "scenario.toml")
        file.write_text(scenario_to_toml(stress_scenario(seed)), encoding="utf-8")
        run = {
            name: stack.enter_context(command_line(at)) for name, at in checkouts(against).items()
        }
        for command in run.values():
            _study(command, file, runs=1, workers=1, seed=seed)  # to compile and import
        for count, processes in product(runs, workers):
            rows += _take_turns(run, file, count, processes, seed, progress)
    return Results("stress", seed, rows)


def _take_turns(
    run: dict[str, Command], file: Path, count: int, workers: int, seed: int, progress: Progress
) -> list[Row]:
    seconds = dict.fromkeys(run, 0.0)
    sailed: dict[str, list[Run]] = defaultdict(list)
    turn = _TURN * workers
    for (number, done), name in product(enumerate(range(0, count, turn)), run):
        progress(done, count, f"{count} voyages")
        took, more = _study(run[name], file, min(turn, count - done), workers, seed + number)
        seconds[name] += took
        sailed[name] += more
    return [
        {"checkout": name, "voyages": count, "workers": workers, "seconds": seconds[name]}
        | {"time_ratio": seconds[name] / seconds["other"], **stress_figures(sailed[name])}
        for name in run
    ]


def _study(
    command: Command, file: Path, runs: int, workers: int, seed: int
) -> tuple[float, tuple[Run, ...]]:
    out = file.with_name("stress.json")
    out.unlink(missing_ok=True)  # or it would resume
    flags = "--runs", runs, "--workers", workers, "--seed", seed, "--out", out
    return command("stress", file, *flags), load_stress(out).runs
