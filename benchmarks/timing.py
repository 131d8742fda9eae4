"""Timing on a machine that others may be using too."""

import resource
import statistics
import sys
import time
from collections.abc import Callable, Mapping
from typing import Any, TypeVar

_Key = TypeVar("_Key")


def seconds(run: Callable[[], Any]) -> float:
    """The time of one run."""
    start = time.perf_counter()
    run()
    return time.perf_counter() - start


def in_turns(runs: Mapping[_Key, Callable[[], Any]], turns: int = 9) -> dict[_Key, float]:
    """The median time of each run. They take turns, so that a busy machine slows them all."""
    taken = [{key: seconds(run) for key, run in runs.items()} for _ in range(turns)]
    return {key: statistics.median(turn[key] for turn in taken) for key in runs}


def peak_mb(usage: resource.struct_rusage | None = None) -> float:
    """The most memory that a process has held, by default this one."""
    return (
        (usage or resource.getrusage(resource.RUSAGE_SELF)).ru_maxrss * (1 if sys.platform == "darwin" else 1024) / 1e6
    )
