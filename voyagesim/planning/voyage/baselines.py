"""Two policies that do not re-plan, to measure what re-planning is worth."""

from voyagesim.model.decision import Decision, Situation
from voyagesim.model.settings import PlannerSettings
from voyagesim.planning.common.jit import Rng, new_rng
from voyagesim.planning.voyage.cargo.first_come import first_come
from voyagesim.planning.voyage.cargo.shortlist import is_crowded, shortlisted
from voyagesim.planning.voyage.handover import hand_over
from voyagesim.planning.voyage.pins import with_pins
from voyagesim.planning.voyage.problem import problem_of
from voyagesim.planning.voyage.reasons import decision_of
from voyagesim.planning.voyage.rolling import Rolling
from voyagesim.planning.voyage.slots.search import Search
from voyagesim.planning.voyage.slots.stages import patch
from voyagesim.planning.voyage.solution import Plan


class Greedy:
    """Load far before near, each box on its own destination if it can; then balance the ship."""

    def __init__(self, settings: PlannerSettings, seed: int) -> None:
        self._settings = settings
        self._rng = new_rng(seed)

    def decide(self, situation: Situation) -> Decision:
        return _load(situation, self._settings, self._rng, plan=None)


class Static:
    """Plan at the first call. Later, use the planned stacks, fit in the rest, and rebalance."""

    def __init__(self, settings: PlannerSettings, seed: int) -> None:
        self._settings, self._seed = settings, seed
        self._rng = new_rng(seed)
        self._plan: Plan | None = None

    def decide(self, situation: Situation) -> Decision:
        if self._plan and situation.call <= self._plan.last_loading_call:
            return _load(situation, self._settings, self._rng, self._plan)
        # The first call; or, on a rotation, the first beyond the last plan's horizon.
        planner = Rolling(self._settings, self._seed + situation.call)
        decision = planner.decide(situation)
        self._plan = planner.plan
        return decision


def _load(situation: Situation, settings: PlannerSettings, rng: Rng, plan: Plan | None) -> Decision:
    by_stack = settings.model_copy(update={"granularity": None})
    problem = problem_of(situation, by_stack, with_forecast=False)
    if is_crowded(problem):
        problem = shortlisted(problem, first_come(problem))
    start = with_pins(problem, hand_over(plan, problem))
    worth = problem.table["worth"][problem.consignment_of]
    search = Search(problem, worth, rng, start.wishes, judged_legs=1)
    search.lay(start.layout)
    search.fill(problem.first_boxes(first_come(problem), preferred=search.carried))
    search.fill(~search.carried)
    patch(search)
    return decision_of(search.plan())
