"""Why a row of loads was not used as it was written."""

from collections.abc import Sequence
from enum import IntEnum

from ifcconncheck.records import record


def listed(names: Sequence[str], most: int = 8) -> str:
    return ", ".join(names[:most]) + f" and {len(names) - most:,} more" * (len(names) > most)


class Miss(IntEnum):
    """How near a row came to finding its connection in one model, nearest first."""

    NO_CONNECTION = 0  # the member is here
    LIKE_NAME = 1
    NO_MEMBER = 2


@record
class RowProblem:
    source: str
    text: str
    miss: Miss | None = None  # set where the row may be meant for another model

    def __str__(self) -> str:
        return f"{self.source}: {self.text}"
