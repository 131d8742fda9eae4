"""The page's charts. Plotly reads tags in any text, so names are escaped."""

import html
from collections.abc import Iterable
from typing import Any

import pandas as pd
import streamlit as st

from omjax.analysis.metric_kinds import SHARES, group_of, more_is_better
from omjax.report.labels import input_unit, metric_unit, with_unit
from omjax.report.pictures import COLOURS

_BLUE, _ORANGE = COLOURS[:2]
_MOST_BARS = 15


def _text(names: Iterable[object]) -> list[str]:
    return [html.escape(str(name), quote=False) for name in names]


def _axis(title: str, **more: Any) -> dict[str, Any]:
    return {"title": {"text": _text([title])[0]}, "automargin": True, **more}


def _show(traces: list[dict[str, Any]], key: str, height: int, **layout: Any) -> None:
    frame = {"height": height, "margin": {"t": 30, "b": 10, "l": 10, "r": 10}, "template": {}}
    legend = {"orientation": "h", "x": 1, "xanchor": "right", "y": 1, "yanchor": "bottom", "traceorder": "normal"}
    st.plotly_chart(
        {"data": traces, "layout": frame | {"legend": legend} | layout}, key=key, config={"displayModeBar": False}
    )


def _bars(table: pd.DataFrame, colours: Iterable[str], label: str, key: str, row_height: int, **layout: Any) -> None:
    traces = [
        {
            "type": "bar",
            "orientation": "h",
            "name": _text([name])[0],
            "y": _text(table.index),
            "x": values.tolist(),
            "marker": {"color": colour},
        }
        for (name, values), colour in zip(table.items(), colours, strict=False)
    ]
    rows = {"type": "category", "autorange": "reversed", "automargin": True, "dtick": 1}
    _show(traces, key, 110 + row_height * len(table), xaxis=_axis(label, showgrid=True), yaxis=rows, **layout)


def breakdown(start: "pd.Series[float]", now: "pd.Series[float]", label: str, key: str) -> None:
    """The lines of a sum in both designs, in the order that they have at the start."""
    table = pd.DataFrame({"start": start, "now": now}).fillna(0).sort_values("start", ascending=False, kind="stable")
    _bars(table[(table != 0).any(axis=1)], ("#999999", _BLUE), label, key, 26)


def tornado(table: pd.DataFrame) -> None:
    """The largest elasticities."""
    shown = table["elasticity"][table["elasticity"].fillna(0) != 0].head(_MOST_BARS)
    sides = pd.DataFrame({"input 1% higher": shown, "input 1% lower": -shown})
    _bars(sides, (_BLUE, _ORANGE), f"change in {table.attrs['metric']} (%)", "tornado", 28, barmode="overlay")


def strategies(table: pd.DataFrame, currency: str) -> None:
    """The five costs of each."""
    costs = table.filter(regex=r"^cost\.").dropna().rename(columns=lambda name: name[5:].replace("_", " "))
    _bars(costs, COLOURS, with_unit("cost", metric_unit("cost", currency)), "strategies", 45, barmode="stack")


def heat_map(table: pd.DataFrame, across: str, up: str, metric: str, here: tuple[Any, Any], currency: str) -> None:
    """Bright is good. A cross marks the present design."""
    grid = table.pivot_table(metric, up, across)
    colours = _axis(with_unit(metric, metric_unit(metric, currency)))["title"] | {"side": "right"}
    cells = {
        "type": "heatmap",
        "x": grid.columns.tolist(),
        "y": grid.index.tolist(),
        "z": grid.to_numpy(float).tolist(),
        "colorscale": "Viridis",
        "reversescale": not more_is_better(metric),
        "colorbar": {"title": colours, "tickformat": ".1%" if group_of(metric) in SHARES else ""},
    }
    marker = {"symbol": "x", "size": 14, "color": "white", "line": {"color": "black", "width": 1.5}}
    mark = {"type": "scatter", "mode": "markers", "x": [here[0]], "y": [here[1]], "name": "now", "marker": marker}
    x_axis, y_axis = (_axis(with_unit(path, input_unit(path, currency)), showgrid=False) for path in (across, up))
    _show([cells, mark], "heat map", 430, xaxis=x_axis, yaxis=y_axis, showlegend=True)
