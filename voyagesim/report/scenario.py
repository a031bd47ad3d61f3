"""What a valid scenario holds."""

from rich.console import Console

from voyagesim.model.scenario import Scenario
from voyagesim.report.console import add_row, new_table, text
from voyagesim.report.timetable import round_trip_lines
from voyagesim.simulation.navigation.schedule import booked_loads


def show_scenario(console: Console, scenario: Scenario) -> None:
    loop, ship_teu = scenario.loop, scenario.vessel.teu
    teu, tonnes = map(list, zip(*booked_loads(scenario), strict=True))
    for box in scenario.on_board:
        for leg in range(scenario.first_call_at(box.destination)):
            teu[leg] += box.size // 20
            tonnes[leg] += box.weight_t
    table = new_table(
        "", "<From", "<To", "km", "TEU" if scenario.on_board else "TEU booked", "Of slots", "Tonnes"
    )
    for leg, call in enumerate(loop if scenario.service else loop[:-1]):
        after = loop[(leg + 1) % len(loop)]
        share = text(f"{teu[leg] / ship_teu:.0%}", "yellow" if teu[leg] > ship_teu else "")
        km = f"{abs(after.km - call.km):,.0f}"
        add_row(table, call.port, after.port, km, f"{teu[leg]:,}", share, f"{tonnes[leg]:,.0f}")
    boxes = sum(line.count for line in scenario.cargo)
    summary = f"{len(loop)} calls, a {ship_teu:,} TEU ship, {boxes:,} boxes booked"
    summary += f" and {len(scenario.on_board):,} on board" * bool(scenario.on_board)
    console.print(text(f"{scenario.name or 'The scenario'} is valid: {summary}."), "", table)
    for line in round_trip_lines(scenario):
        console.print(line)
