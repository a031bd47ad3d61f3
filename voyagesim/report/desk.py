"""In the terminal: what a voyage starts with, what it skips, and what changed or was corrected."""

from collections import Counter
from collections.abc import Sequence
from datetime import datetime

from rich.console import Console

from voyagesim._version import __version__
from voyagesim.desk.check.stow import check_arrival
from voyagesim.model.cargo.box import Booking
from voyagesim.model.results.kept import Kept
from voyagesim.model.results.record import Record
from voyagesim.model.scenario import Scenario
from voyagesim.model.ship.slots import slot_code
from voyagesim.model.skipped import Skipped
from voyagesim.report.answers.phrases import count_of_boxes
from voyagesim.report.answers.stow import cargo_of
from voyagesim.report.console import add_row, new_table, show, show_lines, text
from voyagesim.report.stow_check import IN_JSON

_MOST_ROWS = 20


def show_arrival(console: Console, scenario: Scenario) -> None:
    if not scenario.on_board:
        return
    found = check_arrival(scenario)
    show(console, text(f"The ship arrives at {found.ports[0]} with {cargo_of(found)}."))
    if found.violations:
        title = "Violations on arrival, which the planner tries to mend"
        show_lines(console, text(title, "bold yellow"), found.violations, _MOST_ROWS, IN_JSON)


def show_changes(console: Console, record: Record) -> None:
    for skipped in record.scenario.skipped:
        _show_skipped(console, skipped)
    if record.kept:
        _show_kept(console, record.kept)
        _show_times(console, record.kept)


def _show_skipped(console: Console, skipped: Skipped) -> None:
    show(console, text(f"{skipped.port} is skipped", "bold"))
    if boxes := skipped.boxes_on_board:
        console.print(
            text(f"On board for it, and landed at {skipped.sent_to}: {count_of_boxes(boxes)}")
        )
    table = new_table("", "<From", "<To", "Boxes", "TEU", "<What becomes of it")
    for lines, fate in (
        (skipped.not_served, "not served"),
        (skipped.diverted, f"by {skipped.sent_to}"),
    ):
        for trip, boxes in _by_trip(lines).items():
            add_row(table, *trip, f"{boxes:,}", f"{_by_trip(lines, teu=True)[trip]:,}", fate)
    console.print(table if table.rows else "No cargo is booked from or to it.")


def _by_trip(lines: Sequence[Booking], teu: bool = False) -> Counter[tuple[str, str]]:
    totals: Counter[tuple[str, str]] = Counter()
    for line in lines:
        boxes = line.turning_up
        totals[line.origin, line.destination] += boxes * (line.size // 20 if teu else 1)
    return +totals


def _show_kept(console: Console, kept: Kept) -> None:
    console.print()
    frozen = f" Calls frozen: {len(kept.frozen):,}." * bool(kept.frozen)
    if not kept.amendments:
        same = "No box changes" if kept.times else "Nothing changes"
        console.print(text(f"{same} from the earlier plan.{frozen}", "green"))
        return
    counts = Counter(each.change for each in kept.amendments if each.change != "moved")
    others = "".join(f", {count:,} {change}" for change, count in counts.items())
    console.print(text("Against the earlier plan", "bold"))
    console.print(f"{kept.moved:,} of {count_of_boxes(kept.boxes)} moved{others}.{frozen}")
    table = new_table("", "<Port", "<Change", "<Box", "<Was in", "<Now in", "<Note")
    for column in table.columns[1:5]:
        column.no_wrap = True
    upsets_first = sorted(kept.amendments, key=lambda each: each.change not in ("moved", "rolled"))
    for each in upsets_first[:_MOST_ROWS]:
        slots = (slot_code(slot) if slot else "" for slot in (each.was, each.now))
        add_row(table, each.port, each.change, each.id, *slots, each.note)
    console.print(table)
    if rest := kept.amendments[_MOST_ROWS:]:
        console.print(f"and {len(rest):,} more; voyagesim export lists them all")


def _show_times(console: Console, kept: Kept) -> None:
    headers = "<Port", "Old ETA", "New ETA", "Old ETD", "New ETD", "Later, h"
    table = new_table("Expected times that have changed", *headers)
    for each in kept.times[:_MOST_ROWS]:
        moments = each.was_arriving, each.arrives, each.was_leaving, each.leaves
        written = (f"{t.day} {t:%b %H:%M}" for t in map(datetime.fromisoformat, moments))
        add_row(table, each.port, *written, f"{each.later_h:+,.1f}")
    if rest := kept.times[_MOST_ROWS:]:
        table.caption = f"and {len(rest):,} more; voyagesim export lists them all"
    show(console, table)


def show_corrections(console: Console, version: str, corrections: Sequence[str]) -> None:
    if not corrections:
        return
    cause = (
        f"Release {version} sailed this voyage, and release {__version__} corrects some of its "
        "rules. That is the cause of these changes:"
    )
    show_lines(console, text(cause, "yellow"), corrections)
