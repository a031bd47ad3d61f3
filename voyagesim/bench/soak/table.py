"""A soak in the terminal."""

from rich.console import Console

from voyagesim.bench.soak.suite import Soak
from voyagesim.report.console import add_row, new_table, text

_MOST_CASES = 10


def show_soak(console: Console, soak: Soak) -> None:
    totals = soak.totals
    sailed = "{voyages:,} synthetic voyages, {departures:,} departures, {boxes:,} boxes"
    found = "Crashes {crashes:,}, lost boxes {lost_boxes:,}, unexplained violations {unexplained:,}"
    faulty = [(number, each.faults) for number, each in enumerate(soak.findings) if each.faults]
    console.print(text(f"Soak {soak.seed}: {sailed.format(**totals)}, {soak.seconds:,.0f} s"))
    console.print(text(found.format(**totals), "bold red" if faulty else "bold"))
    table = new_table("", "<Rule", "<Unavoidable, because", "Count", "Cases", "First")
    for kind in soak.kinds:
        why, cases = kind["unavoidable"] or text("unexplained", "red"), kind["cases"]
        add_row(table, kind["rule"], why, f"{kind['count']:,}", f"{len(cases):,}", cases[0])
    if table.rows:
        console.print("", table)
    if faulty:
        console.print()
        for number, faults in faulty[:_MOST_CASES]:
            console.print(text(f"Case {number}: {faults[0]}"))
        command = f"voyagesim bench soak --seed {soak.seed} --case {faulty[0][0]} --out case.toml"
        console.print(text(f"To write one out: {command}", "dim"), soft_wrap=True)
