"""Say what is wrong with a file: every fault at once, each with its place."""

import difflib
import logging
from collections.abc import Iterable, Sequence

from voyagesim.model.errors import InputError

MAX_LISTED = 30

warn = logging.getLogger("voyagesim").warning


def refusal(where: str, faults: Sequence[str]) -> InputError:
    """Make one error of all `faults`, each of which reads "place: cause; remedy"."""
    faults = list(dict.fromkeys(faults))
    if len(faults) == 1:
        return InputError(f"{where}: {faults[0]}")
    lines = [f"{where}: {len(faults)} faults", *(f"  {fault}" for fault in faults[:MAX_LISTED])]
    if len(faults) > MAX_LISTED:
        lines.append(f"  and {len(faults) - MAX_LISTED} more")
    return InputError("\n".join(lines))


def closest(word: str, choices: Iterable[str]) -> str | None:
    folded = {choice.casefold(): choice for choice in choices}
    matches = difflib.get_close_matches(word[:200].casefold(), folded, n=1)
    return folded[matches[0]] if matches else None


def suggest(word: str, choices: Sequence[str]) -> str:
    """Suggest the choice closest to `word`, or list them all if none is close."""
    match = closest(word, choices)
    return f"did you mean {match!r}?" if match else f"choose from {', '.join(choices)}"


def quoted(value: object) -> str:
    """Quote a user's value, cut short and with its control characters spelt out."""
    text = repr(value)
    return text if len(text) <= 60 else f"{text[:57]}..."


def some(items: Sequence[str], shown: int = 5) -> str:
    """List the first few items, and say how many more there are."""
    more = f" and {len(items) - shown:,} more" if len(items) > shown else ""
    return ", ".join(items[:shown]) + more
