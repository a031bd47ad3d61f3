"""The manual's commands and examples run as written."""

import re
import shlex
import shutil
from dataclasses import fields
from pathlib import Path

import pytest

import voyagesim as package
from tests.cli.running import voyagesim
from voyagesim.model.record import Kpis
from voyagesim.model.scenario import Scenario

ROOT = Path(__file__).parents[1]
PAGES = [ROOT / "README.md", *sorted((ROOT / "docs").glob("*.md"))]
BLOCK = re.compile(r'^```(\w+)(?: title="(.+?)")?\n(.*?)^```', re.MULTILINE | re.DOTALL)
MOST_RUNS = "4"  # a study's size is the one thing changed


def commands(block):
    for line in block.replace("\\\n", "").splitlines():
        words = shlex.split(line, comments=True)
        if words[:1] == ["voyagesim"] and words[1] != "bench" and "--scheduler" not in words:
            if "--runs" in words:
                words[words.index("--runs") + 1] = MOST_RUNS
                words += ["--workers", "1"]
            yield words[1:]


@pytest.mark.parametrize("page", PAGES, ids=lambda page: page.name)
def test_examples_run(page, tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    shutil.copytree(ROOT / "scenarios", "scenarios")
    for language, title, block in BLOCK.findall(page.read_text("utf-8")):
        if title:
            Path(title).write_text(block, "utf-8")
        elif language == "python":
            exec(block, {"__name__": "example"})
        elif language == "sh":
            for arguments in commands(block):
                ended = voyagesim(*arguments)
                assert ended.status == 0, (arguments, ended.err)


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
    quoted = " ".join(re.findall(r"`(.+?)`", (ROOT / "docs" / page).read_text("utf-8")))
    assert set(names) <= set(re.findall(r"\w+", quoted))
