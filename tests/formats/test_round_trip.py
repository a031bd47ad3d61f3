"""Any cargo, exported and read back, keeps every field."""

from dataclasses import replace

import pytest
from hypothesis import Phase, given, settings
from hypothesis import strategies as st

from tests.builders import line, scenario
from voyagesim import Decision, InputError, Stowed, simulate
from voyagesim.formats.cargo.box_types import iso_code
from voyagesim.formats.cargo.lines import Kind, ReadOptions
from voyagesim.formats.cargo.read import read_cargo
from voyagesim.formats.data.builtin import port_key
from voyagesim.formats.export.write import export

PORTS = "Wuhan", "O'Hara+Sons: *Quay*?", "新码头"
CODES = "22G1 20GP 22R1 22T6 2210 2651 22HR 42G1 45G1 45GP 45R1 42P3 42U1 4532 4363 L5G1 L2G0 9500"
CLASSES = st.sampled_from(["1", "1.4S", "2.1", "2.3", "3", "4.3", "5.1", "6.1", "8", "9"])
NUMBERS = "SYNU0000011", "0012", "=1+1", "a'b?:*", "箱一"


class SideBySide:
    """Gives each box a stack of its own, whatever the rules say."""

    def __init__(self, settings, seed):
        pass

    def decide(self, situation):
        staying = [s for s in situation.arrival if s.box.destination > situation.call]
        placed = [
            Stowed(box, 1 if box.size == 20 else 2, row, 2)
            for row, box in enumerate(situation.quay, 1)
        ]
        return Decision((*staying, *placed), ())


@st.composite
def kinds(draw):
    plain = st.fixed_dictionaries({"size": st.sampled_from([20, 40]), "high_cube": st.booleans()})
    coded = st.sampled_from(CODES.split()).map(
        lambda code: {"iso_type": code, "size": 20 if code[0] == "2" else 40}
    )
    centimetres = st.integers(1, 240).map(lambda cm: cm / 100)
    optional = {
        **dict.fromkeys(("empty", "vgm"), st.booleans()),
        **dict.fromkeys(("over_height_m", "over_width_m"), centimetres),
        "priority": st.integers(0, 2),
    }
    weight = {"weight_t": st.integers(1500, 36_000).map(lambda kg: kg / 1000)}
    kind = draw(plain | coded) | draw(st.fixed_dictionaries(weight, optional=optional))
    if draw(st.booleans()):
        tenths = st.integers(-600, 300).map(lambda tenths: tenths / 10)
        kind |= {"reefer": True, "temperature_c": draw(st.none() | st.just(0.0) | tenths)}
    if classes := draw(st.lists(CLASSES, max_size=4, unique=True)):
        number = draw(st.none() | st.integers(4, 3550).map("{:04}".format))
        kind |= {"imdg": classes[0], "imdg_subsidiary": classes[1:], "un_number": number}
    return kind


@st.composite
def cargoes(draw):
    return [
        line((PORTS[0], draw(st.sampled_from(PORTS[1:]))), 1, **kind)
        | {"ids": [number] * draw(st.booleans()), "freight": draw(st.integers(0, 10**7)) / 1000}
        for number, kind in zip(NUMBERS, draw(st.lists(kinds(), min_size=1)), strict=False)
    ]


def sailed(cargo):
    calls = [{"port": port, "km": 300 - 100 * n} for n, port in enumerate(PORTS)]
    return simulate(scenario(*cargo, vessel={"rows": 6}, calls=calls), policy=SideBySide)


def check_round_trip(record, path, **how):
    export(record, path, call=1, **how)
    has_freight = path.suffix != ".edi"  # a terminal is not told it
    read = {
        (x.id, port_key(x.origin), port_key(x.destination), x.slot, x.freight, x.kind)
        for x in read_cargo(path).lines
    }
    assert read == {
        (
            *(box.id, port_key(PORTS[box.origin]), port_key(PORTS[box.destination]), tuple(slot)),
            box.freight if has_freight else None,
            Kind(*(getattr(replace(box, iso_type=iso_code(box)), name) for name in Kind._fields)),
        )
        for box, *slot in record.calls[0].stow
    }


@settings(max_examples=50)
@given(cargoes())
def test_csv_and_baplie(tmp_path_factory, cargo):
    record = sailed(cargo)
    check_round_trip(record, tmp_path_factory.getbasetemp() / "stow.csv", table="stow")
    check_round_trip(record, tmp_path_factory.getbasetemp() / "stow.edi")


@settings(max_examples=8, phases=[Phase.generate])  # each reading starts a process
@given(cargoes(), st.sampled_from(["en", "zh"]))
def test_a_workbook_in_either_language(tmp_path_factory, cargo, lang):
    check_round_trip(sailed(cargo), tmp_path_factory.getbasetemp() / "stow.xlsx", lang=lang)


def test_one_departure_is_chosen_from_a_whole_voyage(tmp_path):
    record = simulate(scenario(line("AB", 1), line("AC", 1, imdg=3)), policy=SideBySide)
    export(record, path := tmp_path / "stow.csv", table="stow")
    with pytest.raises(InputError, match=r"calls 1 \(A\), 2 \(B\); set call"):
        read_cargo(path)
    second = read_cargo(path, ReadOptions(call=2))
    assert (second.departure_port, [x.destination for x in second.lines]) == ("B", ["C"])
