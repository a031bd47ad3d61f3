"""The command's entry point, kept small so that Ctrl-C is clean from the start."""

import os
import sys


def _exit_on_lost_interrupt(lost: "sys.UnraisableHookArgs") -> None:
    """Python swallows a Ctrl-C that lands in a callback from LLVM."""
    if lost.exc_type is KeyboardInterrupt:
        os._exit(130)
    sys.__unraisablehook__(lost)


def start() -> None:
    sys.unraisablehook = _exit_on_lost_interrupt
    try:
        from voyagesim.cli import main

        main()
    except KeyboardInterrupt:
        sys.exit(130)


if __name__ == "__main__":
    start()
