"""What a stress test and a design say first, and how their pages draw it."""

import re
from dataclasses import replace
from itertools import combinations

import pytest

from tests.builders import RollsAll, line, scenario
from tests.cli.running import voyagesim
from tests.report.voyages import InRows
from voyagesim import save_stress, stress
from voyagesim.formats.data.words import words_in
from voyagesim.model.results.design import Design, Option, Season
from voyagesim.model.results.stress import Estimate
from voyagesim.report.answers.design import design_in_words
from voyagesim.report.answers.stress import stress_in_words
from voyagesim.report.html.design import design_page
from voyagesim.report.html.stress import stress_page
from voyagesim.report.html.stress_charts import sweeps

ZH = words_in("zh")


class Fails(RollsAll):
    def decide(self, situation):
        raise RuntimeError("no idea")


def tried(boxes, *policies, runs=3, freight=None, **tables):
    """InRows takes the first eight boxes, and RollsAll none."""
    voyage = scenario(line("AC", boxes, freight=freight), **tables)
    return stress(voyage, runs=runs, policies=policies)


def with_figures(study, variant, name, *values):
    runs = [
        replace(run, kpis=replace(run.kpis, **{name: values[run.seed]}))
        if run.variant == variant
        else run
        for run in study.runs
    ]
    return replace(study, runs=tuple(runs))


def test_one_variant_says_what_was_carried_and_where_cargo_was_rolled():
    assert stress_in_words(tried(10, InRows)) == [
        "Over 3 runs, on average 8 of the 10 TEU offered were carried.",
        "Cargo was rolled (left on the quay) in 3 of 3 runs, most at A.",
    ]


def test_no_cargo_and_one_run_are_said():
    assert stress_in_words(stress(scenario(), runs=1, policies=[InRows])) == [
        "Over 1 run, no cargo was offered.",
        "One run shows no spread; give more --runs.",
        "No run rolled a box or broke a limit.",
    ]


def test_a_broken_limit_comes_before_rolled_cargo():
    said = stress_in_words(tried(1, RollsAll, InRows, vessel={"side_difference_t": 5}))
    assert re.fullmatch("A limit .* was broken in 3 of 3 runs with .*InRows.", said[2])


def test_the_better_policy_is_named_with_its_lead():
    better, surely, rolls = stress_in_words(tried(4, RollsAll, InRows))
    assert re.fullmatch("No run with .*InRows rolled a box or broke a limit.", rolls)
    assert re.fullmatch(
        r".*InRows is better than .*RollsAll: on average it carries 4.00 more TEU\.", better
    )
    assert surely == "The lead is clear (95 % confidence), and holds in 3 of 3 runs."
    earns = stress_in_words(tried(4, RollsAll, InRows, freight=50, costs={"per_move": 5}))[0]
    assert earns.endswith("on average it earns 160.0 more.")


def test_a_lead_that_may_be_luck_is_not_called_better():
    study = with_figures(tried(4, RollsAll, InRows), 0, "carried_teu", 0, 9, 0)
    ahead, surely, _ = stress_in_words(study)
    assert "InRows is ahead of" in ahead
    assert surely == "The lead may be luck, and holds in 2 of 3 runs; give more --runs."
    assert "One run cannot tell" in stress_in_words(tried(4, RollsAll, InRows, runs=1))[1]


def test_restows_part_two_that_carry_alike_or_else_they_are_level():
    study = tried(4, "greedy", InRows)
    assert "are level: on average neither carries more TEU." in stress_in_words(study)[0]
    parted = stress_in_words(with_figures(study, 0, "restows", 2, 2, 2))[0]
    assert re.search("InRows is better than .*greedy.* needs 2.00 fewer restows", parted)


def test_failed_runs_are_said_and_never_compared():
    assert stress_in_words(tried(4, Fails)) == ["Every run failed, so there are no figures."]
    outcome, _, failed = stress_in_words(tried(4, Fails, InRows))
    assert "InRows, on average 4 of the 4 TEU" in outcome
    assert failed == "3 runs failed, and the figures leave that out."


@pytest.mark.parametrize("levels", [[1, 2, 3], [1, 1.001, 3]])
def test_no_point_of_a_sweep_hides_another_and_a_flat_chart_is_left_out(levels):
    study = stress(
        scenario(line("AC", 2)),
        runs=1,
        policies=["greedy", InRows],
        sweep={"booking_level": levels},
    )
    (chart,) = sweeps(study, "booking_level", ["carried_teu", "violations"])
    paths = (m.attributes["d"] for m in chart.marks if m.attributes["class"].startswith("point"))
    across = [float(re.match(r"M([\d.]+)", path)[1]) for path in paths]
    assert len(across) == 6
    assert min(abs(a - b) for a, b in combinations(across, 2)) >= 10


def test_a_stress_test_says_runs_and_re_planning_in_either_language(tmp_path):
    study = tried(4, "greedy", InRows)
    variants = replace(study.variants[0], policy="rolling"), study.variants[1]
    summary = replace(study.summary[0], label="rolling"), study.summary[1]
    study = replace(study, variants=variants, summary=summary)
    text = re.sub(
        "<style>.*</style>|<.*?>|voyagesim|voyages:", " ", stress_page(study), flags=re.DOTALL
    )
    assert "re-planning at every call" in text
    assert not re.search("voyage|rolling", text)
    save_stress(study, tmp_path / "s.json")
    assert voyagesim("report", tmp_path / "s.json", "--lang", "zh").status == 0
    page = (tmp_path / "s.html").read_text("utf-8")
    assert "".join(stress_in_words(study, ZH)) in page
    assert "中文由语言模型翻译" in page


def option(ships, profit, behind=None, reach=10.0, **figures):
    gap = None
    if behind is not None:
        interval = (-behind - reach, -behind + reach) if reach is not None else None
        gap = Estimate(-behind, interval, *[-behind] * 3)
    figures = {"keeps_timetable": True, "dropped": None, "ships_needed": 2} | figures
    return Option(
        *(ships, ships, "", 14, 7, 1, ()),
        offered_teu_per_year=900,
        carried_teu_per_year=800,
        profit_per_year=profit,
        **{"difference": gap, "seasons": (Season(0, {}), Season(1, {}))} | figures,
    )


def designed(*options, ranked_by="profit_per_year"):
    return Design("0", "", "", "2026-07-01", 91, 0.8, "", ranked_by, options)


@pytest.mark.parametrize(
    ("second", "said"),
    [
        (
            option(3, 4000, 1000),
            "(3 ships) by 1,000 ± 10, which is a clear lead (95 % confidence).",
        ),
        (option(3, 4000, 1000, None), "by 1,000, but only one season was compared."),
        (option(3, 4995, 5, ties_with_leader=True), "over #2 may be luck; give more --runs."),
        (option(3, 5000, 0, 0, ties_with_leader=True), "It is level with #2."),
        (option(1, 10, 4990, keeps_timetable=False), "was seen to keep the timetable."),
    ],
)
def test_a_design_names_its_best_and_how_sure_the_lead_is(second, said):
    design = designed(option(2, 5000), second)
    best, lead = design_in_words(design)
    assert best == "The best option is 2 ships, with a yearly profit of 5,000."
    assert lead.endswith(said)
    assert not re.search("[a-z]", "".join(design_in_words(design, ZH)).replace("--runs", ""))


def test_a_design_says_if_the_timetable_rules_out_a_richer_option():
    said = design_in_words(designed(option(2, -2e6), option(1, 1e6, -3e6, keeps_timetable=False)))
    assert said[0] == "The best option is 2 ships, with a yearly loss of 2.00 million."
    assert said[2] == "The timetable limits the choice: 1 ship would do better, but runs late."


def test_a_design_with_no_prices_or_no_leader_says_so():
    (only,) = design_in_words(designed(option(2, None), ranked_by="carried_teu_per_year"))
    assert only.startswith(
        "The only option is 2 ships, which carries 800 TEU a year; with no prices"
    )
    (none,) = design_in_words(designed(option(1, 10, keeps_timetable=False)))
    assert none.startswith("No option keeps the timetable. Try --ships 2")


def test_each_option_has_a_row_and_a_figure_that_all_share_has_no_chart(visit):
    options = option(2, 5000, punctuality=1), option(3, 4999, 1, punctuality=1)
    page = visit(design_page(designed(*options), "zh"))
    titles = page.locator(".off-phone figcaption").all_inner_texts()
    assert [title.strip() for title in titles] == ["年利润", "与最优方案之差"]
    upper, lower = (p.bounding_box() for p in page.locator(".off-phone figure .point").all()[:2])
    assert upper["y"] + upper["height"] < lower["y"]
    assert "中文由语言模型翻译" in page.inner_text("footer")
