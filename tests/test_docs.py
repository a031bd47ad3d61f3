"""The manual's examples run as written and give the figures stated, and its reference is true."""

import inspect
import re
import shutil
from dataclasses import fields
from pathlib import Path
from typing import get_args

import pytest

import voyagesim as package
from tests import reference
from tests.manual import follow, refreshed
from voyagesim.formats.cargo.lines import Meaning
from voyagesim.formats.data.builtin import bundled_names
from voyagesim.model.decision import Leg, Outlook
from voyagesim.model.network import Network
from voyagesim.model.results.record import Afloat, Condition, Event, Kpis
from voyagesim.model.scenario import Scenario

ROOT = Path(__file__).parents[1]
PAGES = [ROOT / "README.md", *sorted((ROOT / "docs").rglob("*.md"))]


@pytest.mark.parametrize("page", PAGES, ids=lambda page: page.name)
def test_examples_run_and_give_the_figures_stated(page, tmp_path, monkeypatch, pytestconfig):
    monkeypatch.chdir(tmp_path)
    monkeypatch.syspath_prepend(tmp_path)  # as for a script that is run there
    if page.parent.name == "reference":  # every other page must work in an empty folder
        shutil.copytree(ROOT / "scenarios", "scenarios")
    text = page.read_text("utf-8")
    figures = follow(text, pytestconfig.getoption("full_size"))
    stale = [figure for figure in figures if figure.stated != figure.found]
    if stale and pytestconfig.getoption("refresh_figures"):
        page.write_text(refreshed(text, stale), "utf-8", newline="\n")
    elif stale:
        lines = (f"{page.name}:{f.line} says {f.stated}, but it is {f.found}" for f in stale)
        pytest.fail("\n".join([*lines, "If that is right, use --refresh-figures."]), pytrace=False)


def test_a_wrong_figure_is_seen_and_refreshed(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    page = (
        '```csv title="list.csv"\nPOL,POD,Type,Count,Weight (t)\nA,B,40GP,600,20\n```\n'
        "```sh\nvoyagesim cargo list.csv\n```\n"
        "600<!--= out.boxes --> boxes are {}<!--= out.teu --> TEU, "
        'or {} %<!--= said(r"([\\d,]+) TEU") / 1600 --> of the ship.'
        "\n```python\nfrom voyagesim.studies.estimates import estimate\n```\n"
        "The mean is {}<!--= estimate([1, 2, 3]) -->."
    )
    stale = page.format("900", "7.0", "2.0 ± 0.01")
    figures = list(follow(stale))
    assert [figure.stated == figure.found for figure in figures] == [True, False, False, False]
    assert refreshed(stale, figures) == page.format("1,200", "75.0", "2.0 ± 2.48")
    with pytest.raises(AssertionError, match="straight after its number"):
        list(follow("600 boxes<!--= 600 -->"))


@pytest.mark.parametrize("page", PAGES, ids=lambda page: page.name)
def test_links_lead_somewhere(page):
    for name, anchor in re.findall(r"\]\((?!http)([^)#]*)#?([^)]*)\)", page.read_text("utf-8")):
        target = page.parent / name if name else page
        assert target.exists(), name
        if anchor:
            titles = re.findall(r"^#+ (.*)", target.read_text("utf-8"), re.MULTILINE)
            assert anchor in [re.sub(r"[^\w -]", "", t).lower().replace(" ", "-") for t in titles]


REFERENCE = {page.name: page for page in PAGES if page.parent.name == "reference"}


@pytest.mark.parametrize("page", REFERENCE.values(), ids=REFERENCE)
def test_the_tables_of_keys_and_flags_are_complete_and_fresh(page, pytestconfig):
    text = page.read_text("utf-8")
    fresh = reference.regenerated(text)
    if fresh != text and pytestconfig.getoption("refresh_figures"):
        page.write_text(fresh, "utf-8", newline="\n")
    else:
        assert text == fresh, "The code has changed. If that is right, use --refresh-figures."


def test_a_stale_table_is_written_afresh():
    page = "Before\n<!-- keys model.uncertainty.Surge -->\n{}<!-- end -->\nAfter"
    fresh = reference.regenerated(page.format("| `gone` |\n"))
    assert "`gone`" not in fresh
    assert "| `chance` | number, 0 to 1 | required | The chance of a surge on each" in fresh
    assert fresh.startswith("Before\n")
    assert fresh.endswith("<!-- end -->\nAfter")


def marked(kind):
    found = (reference.MARKED.findall(page.read_text("utf-8")) for page in REFERENCE.values())
    return [name for marks in found for _, each, name, _ in marks if each == kind]


def test_the_list_of_tables_is_complete():
    shown = [reference.model_named(name) for name in marked("keys")]
    roots = Scenario, Network, *reference.SHEETS
    assert {model for root in roots for model in reference.models_under(root)} <= set(shown)
    assert sorted(marked("flags")) == sorted(reference.COMMANDS)


def test_the_descriptions_of_keys_are_complete():
    keys = [
        key for name in marked("keys") for key in reference.keys_of(reference.model_named(name))
    ]
    assert [key for key in keys if not reference.meaning(*key)] == []


def test_the_booking_level_has_the_range_that_the_reference_states():
    stated = reference.ScenarioAsRead.model_json_schema()["properties"]["booking_level"]
    for level, step in (stated["minimum"], -0.01), (stated["maximum"], 0.01):
        package.load_scenario("upstream", {"booking_level": level})
        with pytest.raises(package.InputError, match="booking_level"):
            package.load_scenario("upstream", {"booking_level": level + step})


def names_in(*classes):
    return [field.name for each in classes for field in fields(each)]


@pytest.mark.parametrize(
    ("page", "names"),
    [
        ("kpis.md", names_in(Kpis)),
        ("api.md", [*package.__all__, *names_in(package.Situation)]),
        ("record.md", names_in(package.Record, Condition, Afloat, Event, Outlook, Leg)),
        ("scenario.md", bundled_names()),
        ("files.md", get_args(Meaning)),
    ],
)
def test_the_reference_is_complete(page, names):
    quoted = " ".join(re.findall(r"`(.+?)`", REFERENCE[page].read_text("utf-8")))
    assert set(names) <= set(re.findall(r"[\w-]+", quoted))


def test_the_signatures_of_the_api_are_complete():
    text = REFERENCE["api.md"].read_text("utf-8")
    for name in package.__all__:
        if inspect.isfunction(function := getattr(package, name)):
            parameters = inspect.signature(function).parameters.values()
            bare = inspect.Signature([each.replace(annotation=each.empty) for each in parameters])
            assert f"`{name}{bare}`".replace("'", '"') in text
