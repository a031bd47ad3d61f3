"""The calls of a route."""

from voyagesim.model.table import Name, Signed, Table


class Call(Table):
    """One `[[calls]]` line."""

    port: Name
    km: Signed  # falls going downstream
