import shlex

import pytest

from voyagesim.formats import shell
from voyagesim.formats.scenario.read import parse_override

VALUES = ["Ma'anshan", r"C:\lists\武汉 1.csv", [{"port": "Wuhan", "chance": 0.5}], True, 1.5]


@pytest.fixture
def windows(monkeypatch):
    monkeypatch.setattr(shell, "_on_windows", lambda: True)


@pytest.mark.parametrize("on_windows", [False, True])
def test_an_assignment_reads_back_as_its_value(on_windows, monkeypatch):
    monkeypatch.setattr(shell, "_on_windows", lambda: on_windows)
    assert [parse_override(shell.assignment("key", value))[1] for value in VALUES] == VALUES


def test_a_posix_shell_gets_the_same_words(monkeypatch):
    monkeypatch.setattr(shell, "_on_windows", lambda: False)
    words = ["my ship.toml", *(shell.assignment("key", value) for value in VALUES)]
    assert shlex.split(shell.command_line(words)) == words


@pytest.mark.parametrize(
    ("word", "typed"),
    [
        (r"C:\ships\a.toml", r"C:\ships\a.toml"),
        (r"C:\my ships\a.toml", r'"C:\my ships\a.toml"'),
        ("R&D.toml", '"R&D.toml"'),
        ("my ships\\", r'"my ships\\"'),
        ('a "b"', '"a ""b"""'),
    ],
)
def test_windows_gets_double_quotes_where_it_needs_any(windows, word, typed):
    assert shell.command_line([word]) == typed


def test_on_windows_a_value_needs_no_quote_escaped(windows):
    word = shell.assignment("surges", [{"port": "Wuhan", "chance": 0.5}])
    assert shell.command_line([word]) == "\"surges=[{'port'='Wuhan','chance'=0.5}]\""
