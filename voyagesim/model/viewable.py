"""Let results be viewed in pandas and in a notebook.

Users and Jupyter look for methods, but tables and pages are made far above the model. So the
package's `__init__` hands down the functions that make them, and nothing here imports upward.
"""

from collections.abc import Callable
from typing import TYPE_CHECKING, ClassVar

if TYPE_CHECKING:
    from pandas import DataFrame


class Viewers:
    table_of: ClassVar[Callable[[object, str], "DataFrame"]]
    html_of: ClassVar[Callable[[object], str]]


class Viewable:
    def table(self, name: str) -> "DataFrame":
        """One of its flat tables, as a pandas DataFrame. A wrong name lists the right ones."""
        return Viewers.table_of(self, name)

    def _repr_html_(self) -> str:
        return Viewers.html_of(self)
