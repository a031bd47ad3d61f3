from tests.builders import scenario
from voyagesim import Box
from voyagesim.simulation.itinerary import itinerary
from voyagesim.simulation.quays import Quays


def test_a_newly_rolled_box_waits_behind_those_that_were_not_even_offered():
    stop, quays = itinerary(scenario())[0], Quays(most_offered=1)
    first, second, newcomer = (Box(name, 20, 10, 0, 1) for name in "PQR")
    quays.settle(stop, 0, [first, second])
    quays.settle(stop, 1, [newcomer])  # P is loaded
    assert ([box.id for box in quays.waiting(stop)], quays.backlog_teu) == (["Q"], 2)
