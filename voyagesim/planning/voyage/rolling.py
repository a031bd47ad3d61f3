"""The rolling policy: at every call, plan this leg and all later ones, and load this one."""

import logging

from voyagesim.model.decision import Decision, Situation
from voyagesim.model.settings import PlannerSettings
from voyagesim.planning.granularity import Level, level_with
from voyagesim.planning.search.jit import new_rng
from voyagesim.planning.voyage.bound import occupancy_bound
from voyagesim.planning.voyage.draft import Draft
from voyagesim.planning.voyage.handover import Handover, Plan, hand_over
from voyagesim.planning.voyage.improve import improve, try_out
from voyagesim.planning.voyage.manifest import Manifest, manifest_of
from voyagesim.planning.voyage.ship import Ship, ship_of

_SURE_CARGO_PREMIUM = 0.1  # of a box on the quay over a forecast one, once forecasts have missed
COLD = True


class Rolling:
    def __init__(self, settings: PlannerSettings, seed: int) -> None:
        self._settings = settings
        self._rng = new_rng(seed)
        self.plan: Plan | None = None

    def decide(self, situation: Situation) -> Decision:
        ship = ship_of(situation.vessel, self._settings.mixing)
        manifest = manifest_of(situation, with_forecast=True)
        handover = self.plan and hand_over(self.plan, situation.call, manifest)
        if not (handover and handover.as_forecast):
            boxes = manifest.boxes
            boxes["worth"] += (_SURE_CARGO_PREMIUM * boxes["worth"] * boxes["known"]).astype(int)
        draft = self._best_level(ship, situation, manifest, handover)
        if self._settings.solver != "search":
            from voyagesim.planning.voyage.confirm import consult_mip  # OR-Tools is slow to load

            consult_mip(draft, self._settings.effort or "normal")
        self.plan = draft.plan()
        return draft.decision(draft.outlook())

    def _best_level(
        self, ship: Ship, situation: Situation, manifest: Manifest, handover: Handover | None
    ) -> Draft:
        """The granularity heuristic: keep the lowest share, skipping levels that cannot beat it.

        Any stow is also a plan of the finest level, so that level goes first, and no other is
        tried if even it must roll, restow or mix.
        """
        forced = self._settings.granularity
        first = level_with(ship.vessel, forced) if forced else ship.levels[-1]
        best = self._search(ship, situation, manifest, first, handover)
        if forced or not best.is_clean:
            return best
        bounds = [(_least_share(best, level), level) for level in ship.levels[:-1]]
        for least_share, level in sorted(bounds, key=lambda bound: bound[0]):
            if least_share < best.share:
                rival = Draft(ship, situation, manifest, level, self._rng, manifest.legs)
                rival.start(None, keep_all=True)
                try_out(rival)
                best = rival if rival.is_clean and rival.share < best.share else best
        return best

    def _search(
        self,
        ship: Ship,
        situation: Situation,
        manifest: Manifest,
        level: Level,
        handover: Handover | None,
    ) -> Draft:
        draft = Draft(ship, situation, manifest, level, self._rng, judged_legs=manifest.legs)
        as_forecast = handover is None or handover.as_forecast
        draft.start(handover and handover.berth, keep_all=as_forecast)
        improve(draft, self._settings.effort or "normal", as_forecast)
        return draft


def _least_share(draft: Draft, level: Level) -> float:
    state = draft.state
    bound = occupancy_bound(
        state.boxes, state.stacks, level, draft.manifest.legs, state.piles[:, 0]
    )
    return bound / len(level.units)
