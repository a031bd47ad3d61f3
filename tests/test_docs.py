"""The manual's examples run as written, and give the figures that it states."""

import re
import shutil
from dataclasses import fields
from pathlib import Path

import pytest

import voyagesim as package
from tests.manual import follow, refreshed
from voyagesim.model.results.record import Kpis
from voyagesim.model.scenario import Scenario

ROOT = Path(__file__).parents[1]
PAGES = [ROOT / "README.md", *sorted((ROOT / "docs").rglob("*.md"))]


@pytest.mark.parametrize("page", PAGES, ids=lambda page: page.name)
def test_examples_run_and_give_the_figures_stated(page, tmp_path, monkeypatch, pytestconfig):
    monkeypatch.chdir(tmp_path)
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


def scenario_keys():
    schema = Scenario.model_json_schema()
    return {key for table in (schema, *schema["$defs"].values()) for key in table["properties"]}


@pytest.mark.parametrize(
    ("page", "names"),
    [
        ("kpis.md", [field.name for field in fields(Kpis)]),
        ("api.md", [name for name in package.__all__ if name != "__version__"]),
        ("scenario.md", scenario_keys()),
    ],
)
def test_the_reference_is_complete(page, names):
    quoted = " ".join(
        re.findall(r"`(.+?)`", (ROOT / "docs" / "reference" / page).read_text("utf-8"))
    )
    assert set(names) <= set(re.findall(r"\w+", quoted))
