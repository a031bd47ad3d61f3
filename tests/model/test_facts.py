from dataclasses import fields, replace

import pytest

from voyagesim import Box
from voyagesim.model.cargo import facts

PLAIN = Box("A", 40, 10.0, 0, 2)


def test_every_field_of_a_box_is_a_fact():
    derived = {"is_45ft", "bears_nothing", "is_flammable", "is_open"}
    assert set(facts.FACTS) == {field.name for field in fields(Box)} | derived


@pytest.mark.parametrize(
    ("change", "told_apart_by"),
    [
        ({"id": "B"}, ""),
        ({"operator": "A", "booking": "B", "seal": "C", "extras": ("GDS+77",)}, ""),
        ({"imdg_subsidiary": ("8",)}, "kind_of same_box same_space"),
        ({"priority": 1}, "kind_of"),
        ({"weight_t": 11.0}, "kind_of same_box"),
        ({"high_cube": True}, "kind_of same_box same_booking"),
        ({"empty": True}, "kind_of same_box same_booking"),
        ({"size": 20}, "kind_of same_box same_space same_booking"),
        ({"origin": 1}, "kind_of same_box same_space same_booking"),
        ({"destination": 1}, "kind_of same_box same_space same_booking"),
        ({"reefer": True}, "kind_of same_box same_space same_booking"),
        ({"imdg": "3"}, "kind_of same_box same_space same_booking is_special"),
        ({"iso_type": "42G1"}, "kind_of"),
        ({"iso_type": "L2G1"}, "kind_of same_box same_space is_special"),
        ({"iso_type": "42P1"}, "kind_of same_box same_space is_special"),
        ({"over_height_m": 0.1}, "kind_of same_box same_space is_special"),
        ({"over_width_m": 0.1}, "kind_of same_box same_space is_special"),
    ],
)
def test_what_tells_two_boxes_apart(change, told_apart_by):
    other, names = replace(PLAIN, **change), "kind_of same_box same_space same_booking is_special"
    differ = [n for n in names.split() if getattr(facts, n)(PLAIN) != getattr(facts, n)(other)]
    assert differ == told_apart_by.split()
