"""How a design's options and figures are worded, the same for the terminal and the page."""

# A sentence is its own key in the catalogue of words, so it is not split.

from collections.abc import Iterator
from datetime import date
from typing import NamedTuple

from voyagesim.formats.data.kpis import GROUPS, LABELS
from voyagesim.formats.data.words import ENGLISH, Words
from voyagesim.model.results.design import Design, Option
from voyagesim.report.answers.phrases import policy_in_words
from voyagesim.report.dates import day_text

_MONEY = "revenue", *GROUPS["Cost by kind"], "cost", "profit"
_MOST_NAMED = 4


class Scale(NamedTuple):
    """How a design's measure is written."""

    name: str
    unit: str
    divisor: float
    form: str

    @property
    def title(self) -> str:
        return ", ".join(filter(None, (self.name, self.unit)))

    def show(self, mean: float | None, interval: tuple[float, float] | None, sign: str = "") -> str:
        if mean is None:
            return ""
        reach = f" ± {(interval[1] - mean) / self.divisor:{self.form}}" if interval else ""
        return f"{mean / self.divisor:{sign}{self.form}}{reach}"


def scale_of(design: Design, say: Words = ENGLISH) -> Scale:
    largest = max(abs(getattr(option, design.ranked_by) or 0) for option in design.options)
    name = {
        "profit_per_year": say("Profit a year"),
        "cost_per_teu": say("Cost a TEU"),
        "carried_teu_per_year": say("TEU carried a year"),
    }[design.ranked_by]
    if largest >= 1e6:
        return Scale(name, say("millions"), 1e6, ",.2f")
    return Scale(name, "", 1, ",.0f" if largest >= 1000 else ",.2f")


def _traits(option: Option, say: Words) -> tuple[str, ...]:
    days, skipped = option.interval_days, say(" or ").join(map(say.place, option.skipped))
    return (
        say("1 ship") if option.ships == 1 else say("{n:,} ships", n=option.ships),
        option.vessel.replace("(synthetic)", say("(synthetic)")),
        say("{n:g} km/h", n=option.speed_kmh),
        say("every {n:g} d", n=days) if days else say("no timetable"),
        say("booked {n:.0%}", n=option.booking_level),
        say("no {ports}", ports=skipped) if skipped else "",
    )


def _by_trait(design: Design, say: Words) -> Iterator[tuple[str, ...]]:
    return zip(*(_traits(option, say) for option in design.options), strict=True)


def labels(design: Design, say: Words = ENGLISH) -> dict[int, str]:
    """Name each option, by its number, with only the traits in which the options differ."""
    traits = list(_by_trait(design, say))
    varied = [trait for trait in traits if len(set(trait)) > 1] or traits[:1]
    return {
        option.number: say(", ").join(filter(None, own)) or say("all ports")
        for option, *own in zip(design.options, *varied, strict=True)
    }


def heading(design: Design, say: Words = ENGLISH) -> str:
    """Describe what the options have in common."""
    runs, usual = max(len(o.seasons) for o in design.options), ("", say("booked {n:.0%}", n=1))
    fixed = [trait[0] for trait in _by_trait(design, say) if len(set(trait)) == 1]
    parts = (
        say(", ").join(words for words in fixed if words not in usual),
        _seasons(design, runs, say) if runs else "",
        say("dated closures count once") if runs and design.counted_once else "",
        policy_in_words(design.policy, say) if design.policy != "rolling" else "",
        say.sentence(design.prices),
        say("± is 95 % confidence") if runs > 1 else "",
    )
    return say("; ").join(filter(None, parts))


def _seasons(design: Design, runs: int, say: Words) -> str:
    count = say("1 season") if runs == 1 else say("{n:,} seasons", n=runs)
    if design.years:
        years = "–".join(dict.fromkeys(map(str, (min(design.years), max(design.years)))))
        said = say("{seasons} of {n:g} days, on the water of {when}, scaled to a year")
        return said.format(seasons=count, n=design.days, when=years)
    try:
        day = day_text(date.fromisoformat(design.start_date), say, year=True)
    except ValueError:  # the file was edited
        day = design.start_date
    said = say("{seasons} of {n:g} days from {when}, scaled to a year")
    return said.format(seasons=count, n=design.days, when=day)


def faults(design: Design, say: Words = ENGLISH) -> list[str]:
    """List the failures and breaches that make the exit status 1."""
    named, found = labels(design, say), []
    failed = [(o, season) for o in design.options for season in o.seasons if season.error]
    for option, season in failed[:_MOST_NAMED]:
        said = say("{option}: seed {seed} failed, with {error}")
        found.append(said.format(option=named[option.number], seed=season.seed, error=season.error))
    if failed:
        found.append(
            say("Seasons that failed, and are in none of the figures: {n:,}.", n=len(failed))
        )
    if not design.leader:
        found.append(no_leader(design, say))
    elif broken := design.leader.violations:
        found.append(say("The best option breaks a limit {n:g} times a season.", n=broken))
    return found


def no_leader(design: Design, say: Words = ENGLISH) -> str:
    """Say that no option will do, and what to try."""
    seasons = [season for option in design.options for season in option.seasons]
    if seasons and all(season.error for season in seasons):
        return say("Every season failed, so no option can be ranked.")
    said = say("No option keeps the timetable.")
    if any(option.doubt for option in design.options):
        said = say("No option is seen to keep the timetable. More --runs may show that one does.")
    return f"{said} {_remedy(design, say)}".strip()


def _remedy(design: Design, say: Words) -> str:
    if timed := [option for option in design.options if option.ships_needed]:
        nearest = min(timed, key=lambda o: ((o.ships_needed or 0) - o.ships, -o.ships))
        ships = max(nearest.ships_needed or 0, nearest.ships + 1)
        if ships == nearest.ships_needed:
            return say("Try --ships {n}, a higher --speed or a longer --interval.", n=ships)
        return say("Try --ships {n}, a higher --speed, or a later due_h at the calls.", n=ships)
    dropped = [option.dropped for option in design.options if option.dropped]
    return say("None can sail: {why}.", why=say.sentence(dropped[0])) if dropped else ""


def remark(design: Design, option: Option, say: Words = ENGLISH) -> str:
    """Say why an option is ruled out, or should be looked into."""
    if option.dropped:
        return say.sentence(option.dropped)
    if option.carried_teu_per_year is None:
        return say("every season failed")
    remarks = []
    if option.doubt:
        remarks.append(say("timetable in doubt: {why}", why=say.sentence(option.doubt)))
    elif not option.keeps_timetable:
        too_few = (option.punctuality or 0) < design.least_punctuality
        late = say("less than {n:.0%} of calls are on time", n=design.least_punctuality)
        remarks.append(late if too_few else say("falls further behind with each round trip"))
    if option.violations:
        remarks.append(say("violations a season: {n:g}", n=option.violations))
    return say("; ").join(remarks)


def year_lines(option: Option, say: Words = ENGLISH) -> Iterator[tuple[str, str]]:
    """Yield the label and value of each yearly figure that applies."""
    for name in "offered_teu", "carried_teu", "lost_teu", "fuel_t", "co2_t", *_MONEY:
        value = getattr(option, f"{name}_per_year")
        if value is not None and (value or not name.endswith(("_cost", "lost_teu"))):
            yield say(LABELS[name][0]), f"{value:,.0f}"
    if option.worst_year:
        yield say("Worst year"), str(option.worst_year)
    for name in "cost_per_teu", "round_trip_h", "mean_transit_days":
        if (value := getattr(option, name)) is not None:
            yield say(LABELS[name][0]), format(value, LABELS[name][1])
