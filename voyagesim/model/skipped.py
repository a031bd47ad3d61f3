"""A call that the voyage goes without."""

from voyagesim.model.cargo.box import Booking, BoxCount
from voyagesim.model.table import Name, Table


class Skipped(Table):
    """One `[[skipped]]` line: what became of a port's cargo. Bookings stand as they were made."""

    port: Name
    """The port that is left out."""
    sent_to: Name
    """The port that takes the diverted cargo, and the boxes on board."""
    not_served: tuple[Booking, ...] = ()
    """The bookings that are given up, as cargo lines."""
    diverted: tuple[Booking, ...] = ()
    """The bookings that now use `sent_to`, as they were first made."""
    boxes_on_board: BoxCount = 0
    """How many boxes on board were bound for the port."""
