"""The rules between stacks: segregation of dangerous goods, and room for overhangs."""

from voyagesim.model.ship.vessel import ROW_PITCH_M
from voyagesim.planning.common.jit import inlined, kernel
from voyagesim.planning.voyage.slots.bits import has, has_from
from voyagesim.planning.voyage.slots.state import AFT, FORE, LEVEL_MM, Record, Records

_SPACE_ALONG_M, _SPACE_ACROSS_M = 6.0, 2.5  # one container space, in the IMDG Code
_LENGTHWISE_M = 24.0
_SLACK_M = 1e-6


@kernel
def _are_segregated(
    code: int, ahead: Record, astern: Record, aft_end_m: float, fore_end_m: float, across_m: float
) -> bool:
    """Say whether two boxes are far enough apart for their segregation code.

    The ends are those that face each other, and `across_m` is the clear gap athwartships.
    """
    along_m = aft_end_m - fore_end_m + _SLACK_M
    if code < 4:
        spaced = along_m >= _SPACE_ALONG_M or across_m + _SLACK_M >= _SPACE_ACROSS_M
        return spaced and (code == 2 or ahead.hold != astern.hold)
    if ahead.hold == astern.hold or along_m < _LENGTHWISE_M:
        return False
    first = min(aft_end_m - ahead.hold_aft_m, ahead.hold_aft_m - fore_end_m)
    last = min(aft_end_m - astern.hold_fore_m, astern.hold_fore_m - fore_end_m)
    return max(first, last) + _SLACK_M >= _SPACE_ALONG_M


@kernel
def _segregation(
    rules: Record, ahead: Record, astern: Record, x_m: float, aft_x_m: float, ones: int, others: int
) -> int:
    """Count the clashes between the hazards of two 20 ft columns, the first not astern."""
    clashes, kinds = 0, len(rules.hazard_length_m)
    one = 0
    while has_from(ones, one):
        other = 0
        while has(ones, one) and has_from(others, other):
            code = rules.segregation[one * kinds + other] * has(others, other)
            if code > 1:
                widths_m = rules.hazard_width_m[one] + rules.hazard_width_m[other]
                clashes += not _are_segregated(
                    code,
                    ahead,
                    astern,
                    x_m - rules.hazard_length_m[one],
                    aft_x_m + rules.hazard_length_m[other],
                    abs(ahead.y_m - astern.y_m) - widths_m,
                )
            other += 1
        one += 1
    return clashes


@kernel
def _hazard_clashes(
    rules: Record, ahead: Record, first: Record, astern: Record, second: Record
) -> int:
    clashes = 0
    for pairing in range(4):
        is_aft, other_is_aft = pairing % 2, pairing // 2
        ones = first.aft_hazards if is_aft else first.fore_hazards
        others = second.aft_hazards if other_is_aft else second.fore_hazards
        x_m = ahead.x_m + (-ahead.half_m if is_aft else ahead.half_m)
        other_x_m = astern.x_m + (-astern.half_m if other_is_aft else astern.half_m)
        if x_m < other_x_m:  # in one bay
            x_m, other_x_m, ones, others = other_x_m, x_m, others, ones
        clashes += _segregation(rules, ahead, astern, x_m, other_x_m, ones, others)
    return clashes


@kernel
def _in_the_way(stack: Record, pile: Record, half: int, other: Record, underside_mm: int) -> int:
    """Count the tiers, roughly, by which a half reaches above the other stack's overhang."""
    bare = pile.aft == stack.aft_step if half == AFT else pile.fore == stack.fore_step
    top_mm = pile.aft_mm if half == AFT else pile.fore_mm
    over_mm = top_mm - underside_mm + int(1000 * (stack.z_m - other.z_m))
    return 0 if bare or over_mm <= LEVEL_MM else 1 + over_mm // 3000


@inlined
def _overhang_clashes(ahead: Record, first: Record, astern: Record, second: Record) -> int:
    if ahead.bay == astern.bay and astern.index == ahead.index + 1:
        return (
            _in_the_way(ahead, first, FORE, astern, second.fore_wide_mm)
            + _in_the_way(ahead, first, AFT, astern, second.aft_wide_mm)
            + _in_the_way(astern, second, FORE, ahead, first.fore_wide_mm)
            + _in_the_way(astern, second, AFT, ahead, first.aft_wide_mm)
        )
    if astern.bay == ahead.bay + 1 and abs(ahead.y_m - astern.y_m) < 0.9 * ROW_PITCH_M:
        last_half = AFT if ahead.halves & AFT else FORE
        return _in_the_way(ahead, first, last_half, astern, second.long_mm) + _in_the_way(
            astern, second, FORE, ahead, first.long_mm
        )
    return 0


@kernel
def clashes_of(
    rules: Record, stacks: Records, piles: Records, index: int, start: int, skip: int
) -> int:
    """Count a stack's clashes with itself and with the stacks from `start` on, except `skip`."""
    clashes, needs_room = 0, piles[index].needs_room
    for other in range(start, len(stacks) - 1 if piles[index].count else 0):
        if (needs_room or piles[other].needs_room) and other != skip:
            ahead, astern = stacks[min(index, other)], stacks[max(index, other)]
            first, second = piles[ahead.index], piles[astern.index]
            clashes += _overhang_clashes(ahead, first, astern, second)
            if first.needs_room and second.needs_room:
                clashes += _hazard_clashes(rules, ahead, first, astern, second)
    return clashes
