"""Parse flags, call `api/` and print with `report/`. Commands import late, so --help is quick."""

import logging
import sys
from typing import Annotated

import typer

from voyagesim._process import tune_process
from voyagesim._version import __version__
from voyagesim.cli import (
    bench,
    cargo,
    check,
    design,
    export,
    generate,
    plan,
    replay,
    report,
    route,
    run,
    scenario,
    stress,
)
from voyagesim.model.errors import InputError

app = typer.Typer(
    no_args_is_help=True,
    add_completion=False,
    pretty_exceptions_enable=False,
    rich_markup_mode=None,
    context_settings={"help_option_names": ["-h", "--help"]},
)
app.command()(run.run)
app.command()(check.check)
app.command()(replay.replay)
app.command()(route.route)
app.command()(stress.stress)
app.command()(design.design)
app.command()(report.report)
app.command()(export.export)
app.command()(cargo.cargo)
app.command()(plan.plan)
app.command()(generate.generate)
app.add_typer(bench.app, name="bench")
app.command()(scenario.init)
app.command()(scenario.validate)


def _print_version(wanted: bool) -> None:
    if wanted:
        print(f"voyagesim {__version__}")
        raise typer.Exit


@app.callback()
def _voyagesim(
    version: Annotated[
        bool, typer.Option("--version", callback=_print_version, help="Print the version.")
    ] = False,
) -> None:
    """Sail a Yangtze container feeder, re-planning its stow at every call.

    Try: voyagesim run chongqing-shanghai
    """


class _Notices(logging.Handler):
    """Prints each warning once, although a command may read a file several times."""

    def __init__(self) -> None:
        super().__init__()
        self._warned: set[str] = set()

    def emit(self, record: logging.LogRecord) -> None:
        message = record.getMessage()
        if record.levelno < logging.WARNING:
            _say(message)
        elif message not in self._warned:
            self._warned.add(message)
            _say(f"Warning: {message}")


def _say(message: str) -> None:
    from voyagesim.report.console import text

    print(text(message).plain, file=sys.stderr)


def main() -> None:
    """Run the command line and exit.

    The status is 0 if done, 1 for a broken limit or a replay that differs, 2 for bad input and
    130 after Ctrl-C.
    """
    logger = logging.getLogger("voyagesim")
    logger.handlers, logger.propagate = [_Notices()], False
    logger.setLevel(logging.INFO)
    tune_process()
    if hasattr(sys.stdout, "reconfigure"):
        sys.stdout.reconfigure(errors="replace")  # a legacy code page may lack Chinese
    try:
        app(prog_name="voyagesim")
    except InputError as error:
        _say(f"Error: {error}")
        sys.exit(2)
