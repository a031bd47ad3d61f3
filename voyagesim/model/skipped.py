"""A call that the voyage goes without."""

from voyagesim.model.cargo.box import Booking, BoxCount
from voyagesim.model.table import Name, Table


class Skipped(Table):
    """One `[[skipped]]` line: what became of a port's cargo. Bookings stand as they were made."""

    port: Name
    sent_to: Name  # takes the diverted cargo, and the boxes on board
    not_served: tuple[Booking, ...] = ()
    diverted: tuple[Booking, ...] = ()
    boxes_on_board: BoxCount = 0
