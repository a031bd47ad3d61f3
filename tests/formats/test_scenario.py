import pytest

from tests.formats.lists import CSV, EDI
from voyagesim import InputError, load_scenario
from voyagesim.formats.data.builtin import bundled_names
from voyagesim.formats.scenario.read import parse_override, scenario_to_toml

ROUTE = """format = 1
calls = [{ port = "武汉" }, { port = "Nanjing" }, { port = "Shanghai" }]
[vessel]
bays = 2
rows = 2
tiers = 2
stack_limit_t = 60
"""
TOML = f"""{ROUTE}[[cargo]]
from = "Wuhan"
to = "Shanghai"
size = 20
weight_t = 14
count = 3
"""


@pytest.fixture
def load(tmp_path):
    def load(content, overrides=None, **files):
        for name, text in files.items():
            (tmp_path / name).write_text(text, "utf-8")
        path = tmp_path / "s.toml"
        path.write_bytes(content.encode() if isinstance(content, str) else content)
        return load_scenario(path, {f"files.{name}": name for name in files} | (overrides or {}))

    return load


@pytest.mark.parametrize("encoding", ["utf-8-sig", "utf-16", "utf-16-le", "gb18030"])
def test_files_saved_on_windows(load, encoding):
    assert load(TOML.replace("\n", "\r\n").encode(encoding)) == load(TOML)


@pytest.mark.parametrize(
    ("old", "new", "words"),
    [
        ("count", "cuont", "line 13, [[cargo]] 1, cuont: unknown key; did you mean 'count'?"),
        ("count = 3", "count = -3", "count: -3 cannot be used; give at least 0"),
        ("count = 3", "count = 1000000000", "give at most 100000"),
        ("= 14", "= nan", "give a finite number"),
        ("= 14", "= 14,5", "line 12: 'weight_t = 14,5' is not valid TOML"),
        ("= 14", "= 70", "more than any stack carries"),
        ('"Wuhan"', "“Wuhan”", "use straight quotes"),
        ('"Wuhan"', '"Paris"', "'Paris' is not a call"),
        ("format = 1", "format = 2", "upgrade voyagesim"),
        ("[vessel]", "[files]\nforcast = 'a'\n[vessel]", "did you mean 'forecast'?"),
        ("[vessel]", "[files]\nforecast = 'a'\n[vessel]", "no such file"),
    ],
)
def test_faults_give_place_and_remedy(load, old, new, words):
    with pytest.raises(InputError) as refused:
        load(TOML.replace(old, new))
    assert words in str(refused.value)


def test_overrides(load):
    changes = dict(map(parse_override, ["planner.mixing=never", "cargo.1.count = 5"]))
    scenario = load(TOML, changes)
    assert (scenario.planner.mixing, scenario.cargo[0].count) == ("never", 5)
    with pytest.raises(InputError, match=r"override vessel\.teirs: .* 'tiers'"):
        load(TOML, {"vessel.teirs": 3})


@pytest.mark.parametrize("name", bundled_names())
def test_a_written_scenario_reads_back(load, name):
    scenario = load_scenario(name)
    assert load(scenario_to_toml(scenario)).model_dump() == scenario.model_dump()


def test_an_actual_list_is_all_that_its_ports_load(load):
    actual = "Box,POD,Type,Weight\nSYNU0000011,Nanjing,20GP,14.5\nX,Nanjing,20GP,9\n"
    cargo = load(ROUTE, forecast=CSV, actual=actual).cargo
    assert [(line.origin, line.count, line.actual, line.ids) for line in cargo] == [
        ("武汉", 1, 1, ("SYNU0000011",)),
        ("武汉", 1, 0, ()),
        ("Nanjing", 1, None, ("SYNU0000033",)),
        ("武汉", 0, 1, ("X",)),
    ]


@pytest.mark.parametrize(
    ("old", "new", "words"),
    [
        ("Shanghai", "Shanghia", "row 3, row 4: port 'Shanghia' is not called.*'Shanghai'"),
        ("Wuhan,Nanjing", "Nanjing,Wuhan", "row 2: 武汉 is not called after Nanjing"),
        ("8000", "80000", "row 4, column E .* none is over 40 t"),
    ],
)
def test_a_list_that_does_not_fit_is_faulted_by_row(load, old, new, words):
    with pytest.raises(InputError, match=words):
        load(ROUTE, forecast=CSV.replace(old, new))


def test_deck_tiers_are_kept(load):
    on_board = load(ROUTE, arrival=EDI).on_board
    assert [(box.bay, box.tier) for box in on_board] == [(1, 2), (6, 2), (6, 82)]


def test_an_implied_load_port_is_the_arrival_port(load):
    forecast = "POD,Size,Qty,Weight\nShanghai,20,2,9\n"
    scenario = load(ROUTE, {"files.arrival_at": "南京"}, arrival=EDI, forecast=forecast)
    assert [call.port for call in scenario.calls] == ["Nanjing", "Shanghai"]
    assert [line.origin for line in scenario.cargo] == ["Nanjing"]


@pytest.mark.parametrize("form", ["{} = 1", "[{}]", "[[{}]]", "x = {{ {} = 1 }}"])
@pytest.mark.parametrize("part", ["a", ' "a#" ', "'a'"])
def test_a_key_of_very_many_parts_is_refused(tmp_path, form, part):
    (path := tmp_path / "s.toml").write_text("\n" + form.format(".".join([part] * 200_000)))
    with pytest.raises(InputError, match="line 2: has a key of more than 16 parts"):
        load_scenario(path)


def test_a_deep_override_is_refused_but_dots_in_text_are_no_key():
    deep = ".".join("a" * 50)
    with pytest.raises(InputError, match="more than 16 parts"):
        load_scenario("upstream", {deep: 1})
    with pytest.raises(InputError, match="more than 16 parts"):
        parse_override(f"vessel={{ {deep} = 1 }}")
    assert parse_override(f'name="{deep}" # {deep}') == ("name", deep)
