import pytest
from rich.console import Console

from tests.builders import at
from tests.report.voyages import in_blocks
from voyagesim.model.ship.vessel import Vessel
from voyagesim.report.bays import draw_stow
from voyagesim.report.voyage import show_voyage


def drawn(*stow, **vessel):
    console = Console(width=80, markup=False)
    with console.capture() as shown:
        console.print(
            draw_stow(
                Vessel(bays=1, **vessel), stow, ["Wuhan", "Nanjing", "Linz"], {}, "Plan", ["1-1-4"]
            )
        )
    return [row.rstrip() for row in shown.get().splitlines()]


def test_each_box_shows_its_port_weight_and_kind():
    rows = drawn(
        at(2, 2, 2, to=2, weight_t=27, reefer=True, high_cube=True),
        at(2, 2, 4, weight_t=9, high_cube=True),
        at(2, 2, 6, weight_t=15, iso_type="42P1", over_width_m=0.3),
        at(1, 1, 2, weight_t=24, imdg="3", imdg_subsidiary=("6.1",), un_number="1230"),
        at(3, 1, 2, weight_t=14),
        at(1, 1, 4, weight_t=2.3, empty=True),
        rows=2,
        tiers=3,
        blocked=[(2, 1, 6)],
    )
    assert rows[1:11] == [
        "Bay 02, 91 t",
        "06 NJG=====  #   #",
        "   15s",
        "04 NJG===== njg  .",
        "    9H       2e",
        "02 LIN===== NJG NJG",
        "   27R      24d 14",
        "      02       01",
        "",
        "NJG Nanjing  LIN Linz",
    ]
    assert rows[-2].endswith("class 3 (6.1), UN 1230")
    assert rows[-1].endswith("flat, 0.3 m over width")


@pytest.mark.parametrize(("rows", "lines"), [(8, 1), (9, 1), (10, 2), (32, 4)])
def test_a_wide_bay_fits_the_page_whole(rows, lines):
    ship = Vessel(bays=1, rows=rows, tiers=1)
    shown = drawn(*(at(2, stack.row, 2) for stack in ship.stacks), rows=rows, tiers=1)
    boxes = [row.count("NJG=====") for row in shown if "NJG=" in row]
    assert (sum(boxes), len(boxes)) == (rows, lines)


def test_the_plans_show_each_bays_granularity_and_the_share_off_block():
    console = Console(width=80)
    with console.capture() as shown:
        show_voyage(console, in_blocks(), plans=True)
    assert shown.get().splitlines()[-1].split() == ["1", "A", "16.7%", "2", "1"]
