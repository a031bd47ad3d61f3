"""No label is missing from the catalogue, and stored sentences come out whole."""

import ast
import random
import re
import tomllib
from pathlib import Path
from string import Formatter
from typing import get_args

import pytest

import voyagesim
from tests.builders import at, scenario
from voyagesim import InputError
from voyagesim.checks.departure import check_departure
from voyagesim.checks.faults import Rule
from voyagesim.checks.handling import handling_between
from voyagesim.formats.data.kpis import GROUPS, LABELS
from voyagesim.formats.data.words import ENGLISH, catalogue_of, words_in
from voyagesim.formats.export.tables import TABLES
from voyagesim.model.decision import Leg
from voyagesim.model.results.kept import Change
from voyagesim.model.results.record import Activity

PACKAGE = Path(voyagesim.__file__).parent
CATALOGUE = catalogue_of("zh")
LABELS_KNOWN = [
    key for name, table in CATALOGUE.items() if name not in ("places", "sentences") for key in table
]
CHINESE = re.compile("[\u4e00-\u9fff]")
say = words_in("zh")


def holes(text):
    return {(name, form) for _, name, form, _ in Formatter().parse(text) if name}


def labels_said():
    """The first argument of every say(...), in Python, templates and scripts."""
    for path in PACKAGE.rglob("*"):
        if path.suffix in (".py", ".html", ".js") and path.parent.name != "data":
            yield from re.findall(r'(?<![a-z])say\(\s*"(.+?)"', path.read_text("utf-8"))


def test_no_label_is_missing():
    headers = [name for table in TABLES.values() for name in table.header]
    kpis = [label for label, _ in LABELS.values()]
    named = *GROUPS, *get_args(Activity), *get_args(Change)
    assert {*labels_said(), *headers, *kpis, *named} - set(LABELS_KNOWN) == set()


def test_no_label_is_given_twice():
    assert [key for key in set(LABELS_KNOWN) if LABELS_KNOWN.count(key) > 1] == []


def test_a_translation_keeps_its_holes():
    entries = [entry for table in CATALOGUE.values() for entry in table.items()]
    assert [english for english, chinese in entries if holes(english) != holes(chinese)] == []


def test_every_place_on_the_river_has_a_chinese_name():
    yangtze = tomllib.loads((PACKAGE / "formats/data/yangtze.toml").read_text("utf-8"))
    names = [name for port in yangtze["ports"] for name in (*port["names"], port["locode"])]
    for kind in "reaches", "bridges", "locks":
        names += [each["name"] for each in yangtze["river"][kind]]
    assert [name for name in names if not CHINESE.match(say.place(name))] == []


@pytest.mark.parametrize(
    ("name", "chinese"),
    [
        ("WUHAN", "武汉"),
        ("Yangluo", "阳逻"),
        ("CNNHN", "武汉"),
        ("武汉港", "武汉港"),
        ("Linz", "Linz"),
    ],
)
def test_a_port_keeps_the_name_it_was_given(name, chinese):
    assert say.place(name) == chinese


def wording_of(path):
    """The runs of words in a module's strings, but for its docstrings, errors and cache keys."""
    tree = ast.parse(path.read_text("utf-8"))
    kinds = ast.Raise | ast.Assert | ast.NamedExpr
    unsaid = (node for node in ast.walk(tree) if isinstance(node, kinds))
    skipped = {part for node in unsaid for part in ast.walk(node)}
    skipped |= {node.value for node in ast.walk(tree) if isinstance(node, ast.Expr)}
    for node in set(ast.walk(tree)) - skipped:
        if isinstance(node, ast.Constant) and isinstance(node.value, str) and " " in node.value:
            yield from re.findall(r"[A-Za-z][A-Za-z' ]+[a-z]", node.value)


def test_no_reason_or_violation_is_missing():
    sources = [PACKAGE / "planning/voyage/reasons.py", *(PACKAGE / "checks").glob("*.py")]
    known = "\n".join([*CATALOGUE["sentences"], *CATALOGUE["places"], *get_args(Activity)])
    said = {words for path in sources if path.name != "master.py" for words in wording_of(path)}
    assert "no free slot" in said
    assert {words for words in said if words not in known} == set()


@pytest.mark.parametrize(
    ("stored", "chinese"),
    [
        ("draft limit 3.50 m: Yichang to Jingzhou", "吃水限值 3.50 米：宜昌至荆州"),
        (
            "air draft is 18.20 m; the limit at Low {0} is 17",
            "水面以上高度为 18.20 米，Low {0}的限值为 17",
        ),
        ("list in 0010202 blocks cargo", "list（0010202）压住了 cargo"),
        ("my own policy's reason", "my own policy's reason"),
    ],
)
def test_a_stored_sentence_is_translated_but_for_the_users_words(stored, chinese):
    assert say.sentence(stored) == chinese
    assert ENGLISH.sentence(stored) == stored


def test_a_language_may_be_spelt_as_a_locale():
    assert words_in("ZH_cn")("Port") == "港口"
    with pytest.raises(InputError, match="give en or zh"):
        words_in("fr")


def test_every_rule_broken_at_once_is_told_in_chinese():
    """A stow made at random on a small, tender ship breaks every rule many times over."""
    hull = {"length_m": 50, "beam_m": 8, "depth_m": 3, "lightship_t": 200, "lightship_z_m": 2}
    hull |= {"deadweight_t": 99, "max_trim_m": 0.01, "max_list_deg": 0.1, "min_gm_m": 9}
    hull |= {"eye_x_m": -24, "eye_z_m": 9, "max_blind_m": 1}
    line = {"lcb_m": 0, "lcf_m": 0, "mct_tm_per_cm": 16, "km_m": 4, "max_kg_m": 1}
    hull["hydrostatics"] = [line | {"draft_m": m, "displacement_t": 400 * m} for m in (0.5, 1)]
    limits = {"stack_limit_t": 40, "stack_height_m": 5, "plugs_per_stack": 0, "barred_imdg": ["3"]}
    limits |= {"side_difference_t": 1, "trim_window_t": [0, 0], "hull": hull}
    limits["tanks"] = [{"name": "1", "capacity_t": 5, "x_m": 0, "y_m": 3, "z_m": 1}]
    limits["heeling"] = {"zone": "A", "windage_m2": 99, "windage_z_m": 3, "windage_draft_m": 1}
    limits["heeling"] |= {"top_speed_kmh": 18, "max_heel_deg": 0.01}
    limits["strength"] = {
        "lightship": [{"from_x_m": -25, "to_x_m": 25, "weight_t": 200}],
        "sections": {"x_m": [-25, 25], "drafts_m": [0, 1], "areas_m2": [[0, 8]] * 2},
        "limits": [{"x_m": 5, "most_shear_t": 1, "most_bending_tm": 1}],
    }
    vessel = scenario(vessel={"rows": 3, "tiers": 3} | limits).vessel
    kinds = [{"imdg": imdg} for imdg in ("1.1", "6.2", "5.1", "8")] + [
        *({}, {"high_cube": True}, {"reefer": True}, {"imdg": "3", "imdg_subsidiary": ("6.1",)}),
        *({"over_height_m": 1}, {"over_width_m": 1}, {"iso_type": "L5G1"}, {"iso_type": "42P1"}),
    ]
    leg = Leg(1, "Gezhouba locks", 1, "Wuhan bridge", (("3", "Three Gorges locks"),))
    pick, told = random.Random(0).choice, set()
    for mixing in ("never", "ordered") * 20:
        slots = [(pick([1, 2, 3, 5, 6, 7]), pick([0, 1, 2, 9]), pick([2, 4, 6])) for _ in range(40)]
        stow = tuple(
            at(*slot, pick([1, 2]), 25, f"#{n}", pin=pick([None, (1, 1, 2)]), **pick(kinds))
            for n, slot in enumerate(slots)
        )
        verdict = check_departure(
            vessel, stow, mixing, handling_between((), stow), leg, {"1": 9, "2": 1}
        )
        told |= set(verdict.faults)
    assert {fault.rule for fault in told} == set(get_args(Rule))
    assert [fault.text for fault in told if re.search("[a-z]", say.sentence(fault.text))] == []
