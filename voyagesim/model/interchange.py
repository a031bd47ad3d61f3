"""Who sends a bay plan to whom, and for which voyage."""

from typing import Annotated

from pydantic import ConfigDict, Field

from voyagesim.model.table import Name, Table

_Code = Annotated[str, Field(min_length=1, max_length=17)]
_Locode = Annotated[str, Field(pattern=r"^[A-Z]{2}[A-Z2-9]{3}$")]
_Party = Annotated[str, Field(min_length=1, max_length=35)]


class Interchange(Table):
    """The `[edi]` table. The lengths are those that BAPLIE allows."""

    model_config = ConfigDict(coerce_numbers_to_str=True)  # voyage = 2614

    sender: _Party | None = None
    """Who sends the bay plan."""
    recipient: _Party | None = None
    """Who receives it."""
    carrier: _Code | None = None
    """The carrier's code."""
    voyage: _Code | None = None
    """The voyage number. Each later cycle counts on, so 2614E is followed by 2615E."""
    call_sign: Annotated[str, Field(min_length=1, max_length=9)] | None = None
    """The ship's call sign."""
    imo_number: Annotated[str, Field(pattern=r"^[0-9]{7}$")] | None = None
    """The ship's IMO number, of seven digits."""
    ports: dict[Name, _Locode] = Field(default_factory=dict)
    """A UN/LOCODE for each port that has no built-in one, or that needs another."""
