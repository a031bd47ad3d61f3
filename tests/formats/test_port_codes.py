import pytest
from hypothesis import given
from hypothesis import strategies as st

from voyagesim.formats.data.port_codes import port_codes


@pytest.mark.parametrize(
    ("ports", "codes"),
    [
        ("Wuhan,上海,Wuhan", "WHG SHG"),
        ("NLRTM,Düsseldorf,Pier 7,鄂州,E", "RTM DUS P07 P04 EEE"),
        ("Linz,Lindau", "LIN LID"),
        ("Jiangdu,Jiangyin", "JIN JIA"),  # a real code goes first
        ("Wuhan,Yangluo", "WHG YAN"),  # two terminals of one port
    ],
)
def test_a_port_is_marked_by_its_locode_or_else_by_its_name(ports, codes):
    assert list(port_codes(ports.split(","), {}).values()) == codes.split()


def test_a_scenarios_own_locode_goes_before_the_built_in_one():
    assert port_codes(["Shanghai"], {"上海": "CNSHA"}) == {"Shanghai": "SHA"}


@given(st.lists(st.text("AEé武 1", min_size=1, max_size=4), max_size=60, unique=True))
def test_every_port_has_three_characters_of_its_own(ports):
    codes = set(port_codes(ports, {}).values())
    assert len(codes) == len(ports)
    assert all(len(code) == 3 and code.isascii() and code.isupper() for code in codes)
