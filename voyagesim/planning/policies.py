"""The built-in policies. `hindsight` is `rolling`, told the actual cargo by the simulator."""

from voyagesim.model.cargo.box import Box
from voyagesim.model.decision import Leg, Policy, PolicyFactory, Situation
from voyagesim.model.settings import PlannerSettings, PolicyName
from voyagesim.model.ship.vessel import Vessel
from voyagesim.planning.voyage.baselines import Greedy, Static
from voyagesim.planning.voyage.rolling import Rolling

_POLICIES: dict[PolicyName, PolicyFactory] = {
    "rolling": Rolling,
    "hindsight": Rolling,
    "static": Static,
    "greedy": Greedy,
}


def make_policy(settings: PlannerSettings, seed: int) -> Policy:
    """A policy for one ship."""
    return _POLICIES[settings.policy](settings, seed)


def warm_up() -> None:
    """Compile the search now, or load it from the cache."""
    boxes = tuple(Box(f"B{number}", 20, 10.0 + number, 0, 1) for number in range(3))
    vessel = Vessel(bays=1, rows=2, tiers=1, side_difference_t=0)  # unreachable, so it anneals
    policy = make_policy(PlannerSettings(solver="search", effort="low"), seed=0)
    policy.decide(Situation(vessel, 0, (), boxes, (), (Leg(),)))
