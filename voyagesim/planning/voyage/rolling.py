"""The rolling policy: at every call, plan this leg and all later ones, and load this one.

The plan is made coarse to fine. One MIP chooses the cargo, a second gives units to ports, and the
search gives each box a slot in its port's units.
"""

import logging
from collections.abc import Callable
from typing import TypeVar

import numpy as np

from voyagesim.model.decision import Decision, Situation
from voyagesim.model.settings import PlannerSettings
from voyagesim.planning.common.jit import new_rng
from voyagesim.planning.voyage.bounds import rolled_bound
from voyagesim.planning.voyage.cargo.first_come import first_come
from voyagesim.planning.voyage.cargo.shortlist import is_crowded, shortlisted
from voyagesim.planning.voyage.handover import Handover, hand_over, keep
from voyagesim.planning.voyage.outlook import outlook_of
from voyagesim.planning.voyage.pins import with_pins
from voyagesim.planning.voyage.problem import ON_QUAY, Counts, Problem, problem_of
from voyagesim.planning.voyage.reasons import decision_of
from voyagesim.planning.voyage.settings import (
    BRANCHED_CONSIGNMENTS,
    BUDGETS,
    DOUBT_PREMIUM,
    REFUSED_SHARE,
    TIE_PREMIUM,
)
from voyagesim.planning.voyage.slots.search import Boxes, Search
from voyagesim.planning.voyage.slots.stages import amend, improve, patch
from voyagesim.planning.voyage.solution import Blocks, Plan, Selection

Answer = TypeVar("Answer")


class Rolling:
    def __init__(self, settings: PlannerSettings, seed: int) -> None:
        self._settings, self._seed = settings, seed
        self._budget = BUDGETS[settings.effort or "normal"]
        self._uses_mip = settings.solver in ("mip", None)
        self._rng = new_rng(seed)
        self.plan: Plan | None = None

    def decide(self, situation: Situation) -> Decision:
        problem = self._problem(situation)
        handover = with_pins(
            problem, keep(problem) if situation.kept else hand_over(self.plan, problem)
        )
        worth = self._favouring_the_quay(problem, handover)
        selection = None
        note = "failed" if self._uses_mip else "off"
        if self._uses_mip and (selection := _guarded(lambda: self._choose(problem, worth))):
            note = selection.status
        counts = selection.counts if selection else first_come(problem)
        search = Search(problem, _holding_to(selection, problem, worth), self._rng, handover.wishes)
        if self._settings.solver == "paper" and not handover.wishes:
            note = "published" if self._start_as_published(search) else "no plan"
        if note == "published":
            patch(search)
        else:
            self._search(search, handover, counts, selection)
        self.plan = search.plan()
        return decision_of(self.plan, outlook_of(self.plan, note, selection))

    def _problem(self, situation: Situation) -> Problem:
        """State the problem. A long queue is cut short, after a choice from the whole of it."""
        problem = problem_of(situation, self._settings, with_forecast=True)
        if not is_crowded(problem):
            return problem
        if self._uses_mip and (whole := _guarded(lambda: self._choose_from_all(problem))):
            return shortlisted(problem, whole.counts, whole.bound)
        return shortlisted(problem, first_come(problem))

    def _choose_from_all(self, problem: Problem) -> Selection:
        # OR-Tools is loaded only by those who use it.
        from voyagesim.planning.voyage.cargo.choice import choose_cargo

        nodes = self._budget.nodes * (len(problem.consignments) <= BRANCHED_CONSIGNMENTS)
        return choose_cargo(problem, problem.table["worth"], None, nodes)

    def _favouring_the_quay(self, problem: Problem, handover: Handover) -> Counts:
        """Raise the worth of boxes that are here, which are surer than a forecast."""
        is_sampled = self._uses_mip and problem.situation.uncertainty
        has_missed = (self.plan or problem.situation.uncertainty) and not problem.situation.kept
        premium = DOUBT_PREMIUM if has_missed and not is_sampled else TIE_PREMIUM
        worth, is_here = problem.table["worth"], problem.table["origin"] == ON_QUAY
        return np.asarray(
            worth + np.ceil(worth * premium * is_here * (not handover.as_forecast)), np.int64
        )

    def _choose(self, problem: Problem, worth: Counts) -> Selection:
        from voyagesim.planning.voyage.cargo.choice import choose_cargo
        from voyagesim.planning.voyage.cargo.futures import sample_futures

        futures = None
        if (chance := problem.situation.uncertainty) and problem.table["origin"].max(initial=0) > 1:
            rng = np.random.default_rng([self._seed, problem.situation.call])
            futures = sample_futures(problem, chance, self._budget.futures, rng)
        return choose_cargo(problem, worth, futures, self._budget.nodes)

    def _search(
        self, search: Search, handover: Handover, counts: Counts, selection: Selection | None
    ) -> None:
        """Start from the earlier plan's places for the chosen boxes, and improve on that."""
        problem, earlier, work = search.problem, handover.layout, self._budget.annealing
        wanted = problem.first_boxes(counts, preferred=earlier.carried)
        least_rolled = search.worth_of(~wanted) if selection else rolled_bound(problem)
        if handover.is_complete:  # no news, so the plan stands and planning again cannot harm it
            search.bind(handover.blocks)
            search.lay(earlier)
            improve(search, work, "same", least_rolled)
            return
        is_wished = np.isin(np.arange(len(wanted)), [wish.box for wish in handover.wishes])
        if selection and self._settings.blocks:
            search.lay(earlier.only(is_wished))
            search.bind(_guarded(lambda: self._give_blocks(search, wanted, handover)))
        if problem.situation.kept:
            search.lay(earlier)
            amend(search, work, wanted, least_rolled)
            return
        promised = None
        if handover.as_forecast:
            search.lay(earlier)
            search.fill(wanted)
            promised = search.snapshot()
        stays = wanted & search.blocks.admits(problem, earlier) if search.blocks else wanted
        search.lay(earlier.only(stays | is_wished))
        wanted |= is_wished
        search.fill(wanted)
        if not selection:
            search.fill(~wanted)
        chosen = wanted if selection and least_rolled else None
        improve(search, work, "changed" if self.plan else "first", least_rolled, promised, chosen)

    def _give_blocks(self, search: Search, wanted: Boxes, handover: Handover) -> Blocks | None:
        """Give units to ports, around the boxes that the search has laid."""
        problem, fixed = search.problem, search.layout()
        if problem.aim == "occupancy":
            from voyagesim.planning.voyage.blocks.tight import tight_blocks

            return tight_blocks(problem, fixed, wanted, self._budget)
        from voyagesim.planning.voyage.blocks.spread import spread_blocks

        return spread_blocks(problem, fixed, wanted, handover.layout, self._budget)

    def _start_as_published(self, search: Search) -> bool:
        from voyagesim.planning.voyage.published import published_layout

        layout = published_layout(search.problem, self._settings.effort or "normal")
        if layout:
            search.lay(layout, with_restows=False)
            search.fill(np.ones(len(layout.stack), np.bool_))
        return layout is not None


def _holding_to(selection: Selection | None, problem: Problem, worth: Counts) -> Counts:
    """Give each box's worth to the search, lowered where sampled futures have refused it."""
    by_box = worth[problem.consignment_of]
    if selection and selection.is_hedged:
        is_here = problem.table["origin"][problem.consignment_of] == ON_QUAY
        refused = ~problem.first_boxes(selection.counts, preferred=is_here)
        by_box[refused] = (REFUSED_SHARE * by_box * is_here)[refused]
    return by_box


def _guarded(solve: Callable[[], Answer]) -> Answer | None:
    """Run a solver, and give None if it fails, so that the search can still plan."""
    try:
        return solve()
    except RuntimeError as error:
        logging.getLogger("voyagesim").warning(
            "The MIP failed (%s); the search plans alone.", error
        )
        return None
