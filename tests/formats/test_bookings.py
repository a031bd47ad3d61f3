"""What a forecast and an actual list bring to a scenario's cargo lines."""

import pytest

from voyagesim import InputError, load_scenario

ROUTE = """calls = [{ port = "Wuhan" }, { port = "Nanjing" }]
vessel = { bays = 2, rows = 2, tiers = 2 }
"""
BOOKED = """Box,POD,Type,Weight,Freight,IMO,UN No,Slot
A,Nanjing,20GP,10,900,3,1263,0010102
B,Nanjing,20GP,12,500,,,
C,Nanjing,20GP,14,700,,,
"""


@pytest.fixture
def cargo(tmp_path):
    def cargo(**files):
        for name, content in files.items():
            (tmp_path / name).write_text(content)
        (tmp_path / "s.toml").write_text(ROUTE)
        return load_scenario(tmp_path / "s.toml", {f"files.{name}": name for name in files}).cargo

    return cargo


def test_a_sheet_gives_freight_hazards_and_pins(cargo):
    assert [(x.freight, x.imdg, x.un_number, x.slot) for x in cargo(forecast=BOOKED)] == [
        (900, "3", "1263", (1, 1, 2)),
        (500, None, None, None),
        (700, None, None, None),
    ]


def test_what_the_gate_does_not_say_comes_from_the_booking(cargo):
    gate = "Box,POD,Type,VGM\nA,Nanjing,20GP,11\nNEW,Nanjing,20GP,9\n"
    lines = cargo(forecast=BOOKED, actual=gate)
    assert [(x.ids, x.weight_t, x.freight, x.imdg, x.slot) for x in lines if x.actual] == [
        (("A",), 11, 900, "3", (1, 1, 2)),
        (("NEW",), 9, 600, None, None),  # the mean of the boxes like it
    ]
    assert sum(line.count for line in lines) == 3


def test_a_slot_that_cannot_be_read_is_refused_with_a_way_out(cargo):
    with pytest.raises(InputError, match=r'row 2, column H .* columns\.slot=""'):
        cargo(forecast=BOOKED.replace("0010102", "1-2"))


def test_every_fault_is_counted(cargo):
    rows = "".join(f"Nanjing,Wuhan,20GP,{1000 * n + 2000}\n" for n in range(35))
    with pytest.raises(InputError, match=r"(?s)35 faults.*and 5 more"):
        cargo(forecast=f"POL,POD,Type,Weight\n{rows}")
