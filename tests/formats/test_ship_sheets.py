"""A hydrostatic table reads the same however it is kept, or is refused with the cause."""

import pytest
import xlsxwriter

from tests.builders import BOX_HULL
from voyagesim import InputError, load_scenario

OWN = "draft_m,displacement_t,lcb_m,lcf_m,mct_tm_per_cm,km_m\n"
CLEAN = OWN + "0.5,800,-1.25,-2,130,40\n4,6400,0.5,1,140,7.5\n"
CHINESE = (
    "静水力表\n吃水,排水量,浮心距尾垂线,漂心距尾垂线,每厘米纵倾力矩 MTC,横稳心高\n"
    "m,t,m,m,t·m/cm,m\n"
    "0.5,800,48.75,48,130,40\n4,6400,50.5,51,140,7.5\n"
)
FROM_STERN = OWN + "0.5,800,48.75,48,130,40\n4,6400,50.5,51,140,7.5\n"


def ship(tmp_path, text, key="hydrostatics", encoding="utf-8", **options):
    path = tmp_path / "sheet"
    if text is not None:
        path.write_text(text, encoding)
    named = {"path": str(path), **options}
    vessel = {"bays": 1, "rows": 1, "tiers": 1, "hull": dict(BOX_HULL)}
    (vessel["hull"] if key == "hydrostatics" else vessel)[key] = named
    calls = [{"port": "A", "km": 1}, {"port": "B", "km": 0}]
    return load_scenario({"vessel": vessel, "calls": calls}).vessel


@pytest.mark.parametrize(
    ("text", "options"),
    [
        (CHINESE, {"encoding": "gb18030"}),
        (FROM_STERN, {"x_from": "stern"}),
        (CLEAN.replace(",", ";").replace(".", ",").replace("-1,25", "-1,250"), {}),
        (OWN + '4,"6,400",0.5,1,140,7.5\n0.5,800,-1.25,-2,130,40\n', {}),
        (
            "Draught (cm),Displ. [t],LCB (+aft) (m),LCF (m),MCT (t·m/m),KMT (m),Trim\n"
            "50,800,1.25,2,13000,40,0\n50,830,2,2,13000,40,1\n400,6400,-0.5,-1,14000,7.5,0\n",
            {},
        ),
    ],
)
def test_another_layout_gives_the_same_ship(tmp_path, text, options):
    assert ship(tmp_path, text, **options) == ship(tmp_path, CLEAN)


def test_the_table_is_found_among_the_sheets_of_a_workbook(tmp_path):
    with xlsxwriter.Workbook(tmp_path / "sheet") as book:
        book.add_worksheet().write_row(0, 0, ["Notes"])
        sheet = book.add_worksheet()
        for row, line in enumerate(CHINESE.splitlines()):
            sheet.write_row(row, 0, line.split(","))
    assert ship(tmp_path, None) == ship(tmp_path, CLEAN)


@pytest.mark.parametrize(
    ("text", "message"),
    [
        (FROM_STERN, 'too far from midships.*x_from = "stern"'),
        (CLEAN + "5,6300,0,0,140,7\n", "row 4, displacement_t: 6300 is not more than the 6400"),
        (CLEAN.replace("130", "13000").replace("140", "14000"), "mct_tm_per_cm: 14000 at a"),
        (CLEAN.replace("km_m", "KM (yards)"), "its unit is not known"),
        (CLEAN.replace("km_m", "KB"), "no column is known as km_m"),
        (CLEAN.replace("7.5", "#REF!"), "row 3, column F: '#REF!' is not a number"),
        (CLEAN.replace("7.5", ""), "row 3, km_m: is missing"),
        (OWN + '1,"1,600",0,0,130,20\n4,"6,400",0,0,130,7\n', "may be 1600 or 1.6"),
    ],
)
def test_a_doubtful_table_is_refused(tmp_path, text, message):
    with pytest.raises(InputError, match=message):
        ship(tmp_path, text)


def test_an_origin_that_nobody_stated_is_told(tmp_path, caplog):
    ship(tmp_path, CLEAN)
    assert not caplog.text
    ship(tmp_path, CLEAN.replace("lcb_m", "LCB"))
    assert "x is read as forward of midships" in caplog.text


def test_one_condition_is_chosen_from_a_list_of_weights(tmp_path):
    text = "condition,name,weight_t,x_m,z_m\n1,ore,900,0,2\n2,oil,50,-9,1\n"
    text += ",crew,2,0,9\n2,Total,52,0,0\n"
    found = ship(tmp_path, text, "weights", condition=2).weights
    assert [(each.name, each.weight_t) for each in found] == [("oil", 50), ("crew", 2)]
    with pytest.raises(InputError, match="several conditions; set condition to one of 1, 2"):
        ship(tmp_path, text, "weights")
