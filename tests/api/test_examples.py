"""The example notebook, and the examples of the first release."""

import ast
import json
import re
from pathlib import Path

import pytest

ROOT = Path(__file__).parents[2]


@pytest.fixture(autouse=True)
def in_a_folder(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)


def shown_by(source, names):
    """Run a cell as Jupyter does, and give what its last line shows."""
    *statements, last = ast.parse(source).body
    exec(compile(ast.Module(statements, []), "cell", "exec"), names)
    value = eval(compile(ast.Expression(last.value), "cell", "eval"), names)
    return value._repr_html_() if hasattr(value, "_repr_html_") else repr(value)


def test_the_notebook_runs():
    cells = json.loads((ROOT / "docs/how-to/example.ipynb").read_text("utf-8"))["cells"]
    code, names = [cell for cell in cells if cell["cell_type"] == "code"], {}
    assert not any(cell["outputs"] for cell in code), "clear the outputs, which go stale"
    shown = [shown_by("".join(cell["source"]), names) for cell in code]
    assert "<iframe" in shown[1]
    assert names["lighter"].kpis.rolled_teu < names["record"].kpis.rolled_teu
    assert names["runs"]["error"].isna().all()
    assert {path.name for path in Path().iterdir()} == {"voyage.html", "voyage.xlsx"}


def test_the_examples_of_the_first_release_run_unchanged():
    text = (ROOT / "tests" / "samples" / "api-0.1.md").read_text("utf-8")
    names = {"__name__": "__main__"}
    for example in re.findall(r"```python\n(.*?)```", text, re.DOTALL):
        exec(example, names)
    assert names["again"].record == names["record"]
    assert names["study"].summary[1].differences["rolled_teu"].mean > 0
