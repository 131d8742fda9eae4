"""When each turbine was stopped, worked on or held back, from the tables of a history.

A frame of spans has the columns `row`, `start_h` and `end_h`, and for turbines the `name` of the job.
"""

from typing import Any

import numpy as np
import pandas as pd
from numpy.typing import NDArray

from omjax.analysis.history import History


def stops(history: History) -> pd.DataFrame:
    """Each hour that a turbine was down, once, under the job that stopped it first."""
    jobs, scenario = history.jobs, history.scenario
    kept = [
        (kind, name)
        for kind, section in (("failure", scenario.failures), ("service", scenario.service))
        for name, job in section.items()
        if job.stays_stopped
    ]
    is_kept = pd.MultiIndex.from_frame(jobs[["kind", "name"]]).isin(kept) | jobs["in_port"]
    start_h = np.where(jobs["power_loss"] >= 1, _failed_h(history), np.where(is_kept, jobs["started_h"], np.nan))
    whole = _on_turbines(history, np.arange(len(jobs)), start_h, _closed_h(history))
    return apart(pd.concat([whole, work(history)], ignore_index=True))


def work(history: History) -> pd.DataFrame:
    """The hours for which a team was at work on a turbine, or on the substation or cable that it depends on.

    Work in port lasts from the disconnection until the turbine runs again.
    """
    in_port = history.tows.rename(columns={"stopped_h": "start_h", "running_h": "end_h"})
    job, start_h, end_h = (np.concatenate([history.visits[key], in_port[key]]) for key in ("job", "start_h", "end_h"))
    rows = pd.Index(history.jobs["job"]).get_indexer(pd.Index(job))
    return _on_turbines(history, rows, start_h, np.nan_to_num(end_h, nan=np.inf))


def reduced(history: History) -> pd.DataFrame:
    """The hours for which a turbine had a failure that takes a part of its output."""
    jobs = history.jobs
    start_h = np.where(jobs["power_loss"].between(0, 1, "neither"), _failed_h(history), np.nan)
    return _on_turbines(history, np.arange(len(jobs)), start_h, _closed_h(history))


def _failed_h(history: History) -> "pd.Series[float]":
    return history.jobs["broke_down_h"].fillna(history.jobs["opened_h"])


def _closed_h(history: History) -> NDArray[np.float64]:
    return history.jobs["finished_h"].fillna(history.jobs["lapsed_h"]).fillna(np.inf).to_numpy()


def _on_turbines(history: History, rows: NDArray[Any], start_h: NDArray[Any], end_h: NDArray[Any]) -> pd.DataFrame:
    """A span for each turbine that each of some rows of `jobs` affects, unless it has no start."""
    jobs, end_h = history.jobs, np.minimum(end_h, history._end_h)
    counts = np.where(start_h < end_h, jobs["turbines"].to_numpy()[rows], 0)
    each = np.repeat(np.arange(len(rows)), counts)
    behind = np.arange(len(each)) - (np.cumsum(counts) - counts)[each]
    first = np.argsort(history._outward)[jobs["first_turbine"].to_numpy()[rows[each]] - 1]
    return pd.DataFrame(
        {
            "row": history._outward[(first + behind) % len(history.turbines)],
            "start_h": start_h[each],
            "end_h": end_h[each],
            "name": pd.Categorical(jobs["name"])[rows[each]],
        }
    )


def apart(spans: pd.DataFrame) -> pd.DataFrame:
    """Where spans of one row overlap, the earlier keeps the hours."""
    spans = spans.iloc[np.lexsort((spans["start_h"], spans["row"]))].reset_index(drop=True)
    taken_h = spans.groupby("row")["end_h"].cummax().groupby(spans["row"]).shift()
    spans["start_h"] = np.fmax(spans["start_h"], taken_h)
    return spans[spans["start_h"] < spans["end_h"]]


def within(spans: pd.DataFrame, start_h: float, end_h: float) -> pd.DataFrame:
    """The parts that lie between two times."""
    spans = spans.assign(start_h=spans["start_h"].clip(lower=start_h), end_h=spans["end_h"].clip(upper=end_h))
    return spans[spans["start_h"] < spans["end_h"]]


def mean_count(spans: pd.DataFrame, edges_h: NDArray[Any]) -> NDArray[np.float64]:
    """How many are open on average, between each time and the next."""

    def hours_since(times: "pd.Series[float]") -> NDArray[np.float64]:
        ordered = np.sort(times.to_numpy(float))
        passed = np.searchsorted(ordered, edges_h)
        return passed * edges_h - np.concatenate([[0.0], np.cumsum(ordered)])[passed]

    return np.maximum(np.diff(hours_since(spans["start_h"]) - hours_since(spans["end_h"])) / np.diff(edges_h), 0.0)
