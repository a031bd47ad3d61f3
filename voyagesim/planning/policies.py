"""The built-in policies. `hindsight` is `rolling`, told the actual cargo by the simulator."""

from voyagesim.model.decision import Policy
from voyagesim.model.settings import PlannerSettings
from voyagesim.planning.voyage.baselines import Greedy, Static
from voyagesim.planning.voyage.rolling import Rolling


def make_policy(settings: PlannerSettings, seed: int) -> Policy:
    """A policy for one ship."""
    kinds = {"rolling": Rolling, "hindsight": Rolling, "static": Static, "greedy": Greedy}
    policy: Policy = kinds[settings.policy](settings, seed)
    return policy
