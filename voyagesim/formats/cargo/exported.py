"""Read back the `stow` table of an export, which may hold many departures."""

from dataclasses import replace

from voyagesim.formats.cargo.columns import Layout
from voyagesim.formats.cargo.lines import CargoList, ReadOptions
from voyagesim.formats.cargo.table import read_table
from voyagesim.formats.data.words import LANGUAGES, words_in
from voyagesim.formats.faults import some
from voyagesim.model.errors import InputError


class SeveralDeparturesError(InputError):
    def __init__(self, where: str, ports: dict[str, str]) -> None:
        calls = some([f"{call} ({port})" for call, port in ports.items()], 12)
        self.ports, self.cause = ports, f"{where}: holds the departures of calls {calls}"
        super().__init__(f"{self.cause}; set call to one of them")


def read_stow(layout: Layout, options: ReadOptions, where: str, form: str) -> CargoList:
    """Read one departure of the table. A row with no call number belongs to that departure."""
    ports = {cells[0]: cells[1] for _, cells in layout.rows if cells[1:] and cells[0].isdigit()}
    chosen = str(options.call or next(iter(ports), ""))
    if ports and (chosen not in ports or (len(ports) > 1 and not options.call)):
        raise SeveralDeparturesError(where, ports)
    rows = [row for row in layout.rows if row[1][0] == chosen or row[1][0] not in ports]
    unknown = {say("before the voyage"): "" for say in map(words_in, LANGUAGES)}
    cargo = read_table(replace(layout, rows=rows), options, where, form)
    lines = (replace(line, origin=unknown.get(line.origin, line.origin)) for line in cargo.lines)
    return replace(
        cargo, lines=tuple(lines), is_bay_plan=True, departure_port=ports.get(chosen, "")
    )
