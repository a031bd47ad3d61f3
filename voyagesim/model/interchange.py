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
    recipient: _Party | None = None
    carrier: _Code | None = None
    voyage: _Code | None = None
    call_sign: Annotated[str, Field(min_length=1, max_length=9)] | None = None
    imo_number: Annotated[str, Field(pattern=r"^[0-9]{7}$")] | None = None
    ports: dict[Name, _Locode] = Field(default_factory=dict)  # where not the built-in code
