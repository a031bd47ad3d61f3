"""The rules between boxes: the spacing of dangerous goods, and room for overhangs.

Boxes that ask the same spacings are of one *kind*. Its *foes* are the kinds that it must shun.
"""

from voyagesim.model.ship.vessel import ROW_PITCH_M
from voyagesim.planning.common.jit import inlined, kernel
from voyagesim.planning.voyage.slots.bits import has, has_from
from voyagesim.planning.voyage.slots.state import AFT, BOTH, FORE, LEVEL_MM, Record, Records
from voyagesim.planning.voyage.spacing import (
    ACROSS_M,
    ALONG_M,
    FROM_BULKHEAD_M,
    LENGTHWISE,
    OTHER_HOLD,
    SLACK_M,
)

REEFER_KIND = 0  # of a live reefer, beside that of any dangerous goods in it


@inlined
def _kinds_in(pile: Record, halves: int) -> int:
    fore = pile.fore_hazards if halves & FORE else 0
    aft = pile.aft_hazards if halves & AFT else 0
    return fore | aft | (int(pile.live & halves != 0) << REEFER_KIND)


@inlined
def note_foes(pile: Record, box: Record, halves: int) -> None:
    """Note a box that is about to join a pile. No two foes have room in one stack."""
    pile.clashes += box.foes & _kinds_in(pile, BOTH) != 0
    pile.foes |= box.foes
    pile.live |= halves * box.reefer


@inlined
def _has_bulkhead(
    rules: Record, spacing: int, ahead: Record, astern: Record, aft_end_m: float, fore_end_m: float
) -> bool:
    """Say whether two boxes have any bulkhead that they need. Their ends face each other."""
    for hold in range(ahead.hold, astern.hold):
        x_m = rules.bulkhead_m[hold]
        is_clear = min(aft_end_m - x_m, x_m - fore_end_m) + SLACK_M >= FROM_BULKHEAD_M
        if is_clear or spacing < LENGTHWISE:
            return True
    return spacing < OTHER_HOLD


@kernel
def _too_near(
    rules: Record, ahead: Record, astern: Record, x_m: float, aft_x_m: float, ones: int, others: int
) -> int:
    """Count the clashes between the kinds in two 20 ft columns, the first not astern."""
    clashes, kinds = 0, len(rules.hazard_length_m)
    one = 0
    while has_from(ones, one):
        other = 0
        while has(ones, one) and has_from(others, other):
            spacing = rules.spacing[one * kinds + other] * has(others, other)
            if spacing:
                aft_end_m = x_m - rules.hazard_length_m[one]
                fore_end_m = aft_x_m + rules.hazard_length_m[other]
                widths_m = rules.hazard_width_m[one] + rules.hazard_width_m[other]
                clashes += not (
                    (
                        aft_end_m - fore_end_m + SLACK_M >= ALONG_M[spacing]
                        or abs(ahead.y_m - astern.y_m) - widths_m + SLACK_M >= ACROSS_M[spacing]
                    )
                    and _has_bulkhead(rules, spacing, ahead, astern, aft_end_m, fore_end_m)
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
        ones = _kinds_in(first, AFT if is_aft else FORE)
        others = _kinds_in(second, AFT if other_is_aft else FORE)
        x_m = ahead.x_m + (-ahead.half_m if is_aft else ahead.half_m)
        other_x_m = astern.x_m + (-astern.half_m if other_is_aft else astern.half_m)
        if x_m < other_x_m:  # in one bay
            x_m, other_x_m, ones, others = other_x_m, x_m, others, ones
        clashes += _too_near(rules, ahead, astern, x_m, other_x_m, ones, others)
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
    clashes, needs_room = int(piles[index].clashes), piles[index].needs_room
    for other in range(start, len(stacks) - 1 if piles[index].count else 0):
        if (needs_room or piles[other].needs_room) and other != skip:
            ahead, astern = stacks[min(index, other)], stacks[max(index, other)]
            first, second = piles[ahead.index], piles[astern.index]
            clashes += _overhang_clashes(ahead, first, astern, second)
            if other != index and first.foes & _kinds_in(second, BOTH):
                clashes += _hazard_clashes(rules, ahead, first, astern, second)
    return clashes
