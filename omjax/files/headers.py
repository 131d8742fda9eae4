"""Finding a table's header among the title rows above it."""

import re
from collections.abc import Callable, Sequence
from typing import Any

HEAD_ROWS = 200
"""The header is within this many rows of the top."""

COMMENT = re.compile(r"^\s*(?:#+(?!N/A|NV)|[%!]+|//+)")
"""The mark at the start of a line of comment. A header and its units may have one too."""

HeaderScore = Callable[[Sequence[str]], int]
"""How many of a row's cells look like the column names that the caller expects."""


def find_header(rows: Sequence[Sequence[Any]], header_score: HeaderScore) -> tuple[int, int]:
    """The position and score of the header: the best-scoring row, and among equals the fullest."""
    ranks = []
    for row in rows[:HEAD_ROWS]:
        names = [name for cell in row if (name := column_name(cell))]
        ranks.append((header_score(names), len(names)))
    best = max(ranks, default=(0, 0))
    return ranks.index(best) if ranks else 0, best[0]


def column_name(cell: Any) -> str:
    """A header's cell on one line."""
    return " ".join(str(cell).split())
