"""What a design says, in the same words for the terminal and the page."""

from collections.abc import Callable, Iterator
from typing import NamedTuple

from voyagesim.formats.data.kpis import GROUPS, LABELS
from voyagesim.model.results.design import Design, Option

_TRAITS: tuple[Callable[[Option], str], ...] = (
    lambda o: f"{o.ships} ship{'s' * (o.ships != 1)}",
    lambda o: o.vessel,
    lambda o: f"{o.speed_kmh:g} km/h",
    lambda o: f"every {o.interval_days:g} d" if o.interval_days else "no timetable",
    lambda o: f"booked {o.booking_level:.0%}",
    lambda o: f"no {' or '.join(o.skipped)}" if o.skipped else "all ports",
)
_MEASURES = {
    "profit_per_year": "Profit a year",
    "cost_per_teu": "Cost a TEU",
    "carried_teu_per_year": "TEU carried a year",
}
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


def scale_of(design: Design) -> Scale:
    largest = max(abs(getattr(option, design.ranked_by) or 0) for option in design.options)
    name = _MEASURES[design.ranked_by]
    if largest >= 1e6:
        return Scale(name, "millions", 1e6, ",.2f")
    return Scale(name, "", 1, ",.0f" if largest >= 1000 else ",.2f")


def labels(design: Design) -> dict[int, str]:
    """Name each option, by its number, with only the traits in which the options differ."""
    varied = [trait for trait in _TRAITS if len(set(map(trait, design.options))) > 1]
    named = {o.number: [trait(o) for trait in varied or _TRAITS[:1]] for o in design.options}
    return {n: ", ".join(words).removesuffix(", all ports") for n, words in named.items()}


def heading(design: Design) -> str:
    """Describe what the options have in common."""
    first, runs = design.options[0], max(len(option.seasons) for option in design.options)
    fixed = [trait(first) for trait in _TRAITS if len(set(map(trait, design.options))) == 1]
    fixed = [words for words in fixed if words not in ("booked 100%", "all ports")]
    seasons = f"{runs} season{'s' * (runs != 1)} of {design.days:g} days from {design.start_date}"
    if design.years:
        years = (
            f"{min(design.years)} to {max(design.years)}" if design.years[1:] else design.years[0]
        )
        seasons = f"{seasons.partition(' from ')[0]}, on the water of {years}"
    parts = (
        ", ".join(fixed),
        f"{seasons}, scaled to a year" if runs else "",
        "dated closures count once" if runs and design.counted_once else "",
        f"policy {design.policy}" if design.policy not in ("", "rolling") else "",
        design.prices,
        "± is 95 % confidence" if runs > 1 else "",
    )
    return "; ".join(filter(None, parts))


def verdict(design: Design) -> list[str]:
    """Say which option leads, and how surely."""
    leader, named = design.leader, labels(design)
    if not leader:
        return []
    lines = [f"Best: {named[leader.number]}."]
    if leader.doubt:
        lines = [
            f"Best, if it keeps the timetable: {named[leader.number]}.",
            "These seasons cannot tell whether it does; give more --runs or --days.",
        ]
    if leader.worst_year:
        scale = scale_of(design)
        figure = f"{scale.show(leader.in_worst_year, None)} {scale.unit}".strip()
        lines.append(f"Its worst year is {leader.worst_year}. {scale.name} is then {figure}.")
    if design.ranked_by != "profit_per_year":
        lacks = "freight" if design.ranked_by == "cost_per_teu" else "freight or costs"
        measure = _MEASURES[design.ranked_by].replace("Cost", "cost")
        lines.append(f"With no {lacks}, options are ranked by {measure}.")
    if tied := [f"#{n}" for n, o in enumerate(design.options, 1) if o.ties_with_leader]:
        listed = ", ".join(tied[:-1]) + " and " * (len(tied) > 1) + tied[-1]
        differ = any(o.ties_with_leader and _strays(o) for o in design.options)
        remedy = "; more --runs may part them" if differ else ""
        lines.append(f"It cannot be told apart from {listed}{remedy}.")
    elif len(leader.seasons) > 1 and any(option.keeps_timetable for option in design.options[1:]):
        lines.append("On the same draws, it leads each of the others with 95 % confidence.")
    return lines


def _strays(option: Option) -> bool:
    return bool(option.difference and (option.difference.p5 or option.difference.p95))


def faults(design: Design) -> list[str]:
    """List the failures and breaches that make the exit status 1."""
    named, found = labels(design), []
    failed = [(o, season) for o in design.options for season in o.seasons if season.error]
    for option, season in failed[:_MOST_NAMED]:
        found.append(f"{named[option.number]}: seed {season.seed} failed, with {season.error}")
    if failed:
        found.append(f"Seasons that failed, and are in none of the figures: {len(failed):,}.")
    if not design.leader:
        doubted = any(option.doubt for option in design.options)
        keeps = "is seen to keep" if doubted else "keeps"
        more = "More --runs may show that one does. " * doubted
        found.append(f"No option {keeps} the timetable. {more}{_remedy(design)}".strip())
    elif design.leader.violations:
        found.append(f"The best option breaks a limit {design.leader.violations:g} times a season.")
    return found


def _remedy(design: Design) -> str:
    if timed := [option for option in design.options if option.ships_needed]:
        nearest = min(timed, key=lambda o: ((o.ships_needed or 0) - o.ships, -o.ships))
        ships = max(nearest.ships_needed or 0, nearest.ships + 1)
        if ships == nearest.ships_needed:
            return f"Try --ships {ships}, a higher --speed or a longer --interval."
        return f"Try --ships {ships}, a higher --speed, or a later due_h at the calls."
    dropped = [option.dropped for option in design.options if option.dropped]
    return f"None can sail: {dropped[0]}." if dropped else ""


def remark(design: Design, option: Option) -> str:
    """Say why an option is ruled out, or should be looked into."""
    if option.dropped:
        return option.dropped
    if option.carried_teu_per_year is None:
        return "every season failed"
    remarks = [f"violations a season: {option.violations:g}"] if option.violations else []
    if option.doubt:
        remarks.insert(0, f"timetable in doubt: {option.doubt}")
    elif not option.keeps_timetable:
        too_few = (option.punctuality or 0) < design.least_punctuality
        late = f"less than {design.least_punctuality:.0%} punctual"
        remarks.insert(0, late if too_few else "falls further behind with each round trip")
    return "; ".join(remarks)


def year_lines(option: Option) -> Iterator[tuple[str, str]]:
    """Yield the label and value of each yearly figure that applies."""
    for name in "offered_teu", "carried_teu", "lost_teu", "fuel_t", "co2_t", *_MONEY:
        value = getattr(option, f"{name}_per_year")
        if value is not None and (value or not name.endswith(("_cost", "lost_teu"))):
            yield LABELS[name][0], f"{value:,.0f}"
    if option.worst_year:
        yield "Worst year", str(option.worst_year)
    for name in "cost_per_teu", "round_trip_h", "mean_transit_days":
        if (value := getattr(option, name)) is not None:
            yield LABELS[name][0], format(value, LABELS[name][1])
