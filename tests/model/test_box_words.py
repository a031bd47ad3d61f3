import pytest

from tests.builders import scenario
from voyagesim import InputError


def booked(**words):
    return scenario({"from": "A", "to": "B", "weight_t": 10, "count": 1} | words).cargo[0]


@pytest.mark.parametrize(
    ("words", "meaning"),
    [
        ({"iso_type": " 45g1"}, {"iso_type": "45G1", "size": 40, "high_cube": True}),
        ({"iso_type": "L5G1", "size": 40}, {"size": 40, "high_cube": True}),
        ({"iso_type": 2210}, {"iso_type": "2210", "size": 20, "high_cube": False}),
        ({"iso_type": "45R1"}, {"reefer": False}),
        ({"size": 40, "temperature_c": 0}, {"reefer": True}),
        ({"size": 20, "imdg": 3, "un_number": 1170}, {"imdg": "3", "un_number": "1170"}),
        ({"size": 20, "imdg": "1.4s", "un_number": "un 12"}, {"imdg": "1.4S", "un_number": "0012"}),
        ({"size": 20, "imdg": "3(6.1)"}, {"imdg": "3", "imdg_subsidiary": ("6.1",)}),
        ({"size": 20, "imdg": "Class 3 (6.1, 8)"}, {"imdg": "3", "imdg_subsidiary": ("6.1", "8")}),
        ({"size": 20, "imdg": 5.1, "imdg_subsidiary": 8}, {"imdg_subsidiary": ("8",)}),
    ],
)
def test_a_box_is_read_as_people_write_it(words, meaning):
    assert booked(**words).model_dump(include=set(meaning)) == meaning


@pytest.mark.parametrize(
    ("words", "message"),
    [
        ({"iso_type": "45G1", "size": 20}, "is a 40 ft box, but size is 20"),
        ({"iso_type": "L5G1", "size": 45}, "write size = 40"),
        ({"size": 45}, 'size = 40 and iso_type = "L5G1"'),
        ({"iso_type": "P5G1"}, "53 ft"),
        ({"iso_type": "40hc"}, "trade name"),
        ({"iso_type": "45HQ", "size": 40}, "trade name"),
        ({"size": 20, "imdg": True}, "no IMDG class"),
        ({"iso_type": "box"}, "no ISO 6346 code"),
        ({"iso_type": "45G1", "high_cube": False}, "is a high cube, but"),
        ({"size": 20, "temperature_c": -18, "reefer": False}, "live reefer, but"),
        ({"size": 20, "imdg": 10}, "no IMDG class"),
        ({"size": 20, "imdg": "5,1"}, "no IMDG class"),
        ({"size": 20, "imdg_subsidiary": [8]}, "no main class"),
        ({"size": 20, "imdg": 3, "un_number": 11700}, "no UN number"),
    ],
)
def test_a_contradiction_is_named(words, message):
    with pytest.raises(InputError, match=message) as refusal:
        booked(**words)
    assert "[[cargo]] 1" in str(refusal.value)
