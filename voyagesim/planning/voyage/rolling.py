"""The rolling policy: at every call, plan this leg and all later ones, and load this one."""

from collections.abc import Callable

from voyagesim.model.decision import Decision, Situation
from voyagesim.model.settings import Effort, PlannerSettings
from voyagesim.planning.common.granularity import Level, level_with
from voyagesim.planning.common.jit import new_rng
from voyagesim.planning.voyage.bound import occupancy_bound
from voyagesim.planning.voyage.draft import Draft
from voyagesim.planning.voyage.handover import Handover, Plan, hand_over
from voyagesim.planning.voyage.improve import improve, patch, try_out
from voyagesim.planning.voyage.manifest import manifest_of
from voyagesim.planning.voyage.ship import ship_of

_SURE_CARGO_PREMIUM = 0.1  # of a box on the quay over a forecast one, once forecasts have missed


class Rolling:
    def __init__(self, settings: PlannerSettings, seed: int) -> None:
        self._settings = settings
        self._effort: Effort = settings.effort or "normal"
        self._rng = new_rng(seed)
        self.plan: Plan | None = None

    def decide(self, situation: Situation) -> Decision:
        ship = ship_of(situation.vessel, self._settings.mixing)
        manifest = manifest_of(situation, with_forecast=True)
        handover = hand_over(self.plan, situation.call, manifest) if self.plan else None
        if not (handover and handover.as_forecast):
            boxes = manifest.boxes
            boxes["worth"] += (_SURE_CARGO_PREMIUM * boxes["worth"] * boxes["known"]).astype(int)

        def draft_at(level: Level) -> Draft:
            return Draft(ship, situation, manifest, level, self._rng, manifest.legs)

        # Any stow is also a plan of the finest level, so that level goes first.
        forced = self._settings.granularity
        draft = draft_at(level_with(ship.vessel, forced) if forced else ship.levels[-1])
        if not (self._settings.solver == "paper" and self._solve_as_published(draft)):
            _search(draft, handover, self._effort)
            if not forced:
                draft = _best_level(draft, draft_at)
        if self._settings.solver in ("mip", None):
            from voyagesim.planning.voyage.confirm import consult_mip  # OR-Tools is slow to load

            consult_mip(draft, self._effort)
        self.plan = draft.plan()
        return draft.decision(draft.outlook())

    def _solve_as_published(self, draft: Draft) -> bool:
        from voyagesim.planning.voyage.published import start_from_published

        found = start_from_published(draft, self._effort)
        draft.mip = "published" if found else "no plan"
        if found:
            patch(draft)
        return found


def _search(draft: Draft, handover: Handover | None, effort: Effort) -> None:
    if handover is None:
        draft.start(None, keep_all=True)
        improve(draft, effort, "first")
    else:
        draft.start(handover.berth, keep_all=handover.as_forecast)
        improve(draft, effort, "same" if handover.is_complete else "changed")


def _best_level(finest: Draft, draft_at: Callable[[Level], Draft]) -> Draft:
    """The granularity heuristic: keep the lowest share, and skip levels that cannot beat it."""
    if not finest.is_clean:  # coarser units would only roll, restow or mix more
        return finest
    state, legs, best = finest.state, finest.manifest.legs, finest
    least_share = {
        level: occupancy_bound(state.boxes, state.stacks, level, legs, state.piles[:, 0])
        / len(level.units)
        for level in finest.ship.levels[:-1]
    }
    for level in sorted(least_share, key=least_share.__getitem__):
        if least_share[level] < best.share:
            rival = draft_at(level)
            rival.start(None, keep_all=True)
            try_out(rival)
            best = rival if rival.is_clean and rival.share < best.share else best
    return best
