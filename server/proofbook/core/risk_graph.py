"""Required SIL by risk graph, in the manner of IEC 61511-3."""

from collections.abc import Sequence

HARMS = ("people", "environment", "property")
CONSEQUENCES, OCCUPANCIES, AVOIDANCES, DEMAND_RATES = (
    ("CA", "CB", "CC", "CD"),
    ("FA", "FB"),
    ("PA", "PB"),
    ("W3", "W2", "W1"),
)
# From nothing required, through "a" for no special measures, to "b": one function is not enough.
OUTCOMES = ("-", "a", "1", "2", "3", "4", "b")
ROWS = 6
# By row, then by demand rate.
USUAL_TABLE = [
    [OUTCOMES[max(0, row - step)] for step in range(len(DEMAND_RATES))] for row in range(1, ROWS + 1)
]


def row_of(*, consequence: str, occupancy: str, avoidance: str) -> int:
    """CA is row 1. CB, CC and CD start at rows 2, 3 and 4, and FB and PB each add one.

    >>> row_of(consequence="CC", occupancy="FA", avoidance="PB")
    4
    """
    if consequence == "CA":
        return 1
    return 1 + CONSEQUENCES.index(consequence) + OCCUPANCIES.index(occupancy) + AVOIDANCES.index(avoidance)


def required_sil(outcome: str) -> int:
    """0 where no SIL is needed, and 5, which no function achieves, where one is not enough."""
    return max(0, OUTCOMES.index(outcome) - 1)


def first_disorder(table: Sequence[Sequence[str]]) -> tuple[int, int] | None:
    """The first cell that asks for less than a smaller risk does."""
    ranks = [[OUTCOMES.index(outcome) for outcome in row] for row in table]
    for y, row in enumerate(ranks):
        for x, rank in enumerate(row):
            if rank < max([*row[x:], ranks[max(0, y - 1)][x]]):
                return y, x
    return None
