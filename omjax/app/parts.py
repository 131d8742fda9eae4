"""Pieces that several views share."""

import re
from collections.abc import Callable, Iterable
from typing import Any, TypeVar

import pandas as pd
import streamlit as st

import omjax
from omjax.app.session import Session
from omjax.scenario.paths import OTHER_PATHS, Parameter, parameters

_Result = TypeVar("_Result")


def literal(text: object) -> str:
    """Markdown that shows this text and nothing else."""
    return re.sub(r"([!-/:-@\[-`{-~])", r"\\\1", str(text)).replace("\n", "  \n")


def worked_out(
    session: Session, name: str, inputs: Any, work: Callable[[], _Result]
) -> tuple[_Result | None, list[str]]:
    """A result and its notices, with a sign of life while it takes long. Bad input is shown, and gives None."""
    if session.has_result(name, inputs):
        return session.result(name, inputs, work)
    try:
        with st.spinner("Working. A new kind of question takes some seconds to compile."):
            return session.result(name, inputs, work)
    except omjax.InputError as error:
        st.error(literal(session.plain(str(error))))
        return None, []


def show_notices(notices: Iterable[str]) -> None:
    """In small print."""
    if text := "\n".join(f"- {literal(notice)}" for notice in notices):
        st.caption(text)


def offer_table(session: Session, table: pd.DataFrame, name: str) -> None:
    """Buttons that download a table."""
    row = st.container(horizontal=True)
    for suffix in (".csv", ".xlsx"):
        content = session.written(suffix, lambda path: omjax.write_table(table, path))
        row.download_button(f"Download {name}{suffix}", content, f"{name}{suffix}", on_click="ignore")


def numbers_of(scenario: omjax.Scenario) -> dict[str, Parameter]:
    """Those that have a value, each by one path."""
    return {
        path: one for path, one in parameters(scenario).items() if one.value is not None and path not in OTHER_PATHS
    }


def usual_range(parameter: Parameter) -> tuple[float, float]:
    """From half to one and a half times its value, as far as that is valid."""
    value, valid = parameter.value or 0.0, parameter.range
    reach = abs(value) / 2 or min(10.0, (valid.high - valid.low) / 2)
    if valid.whole:
        reach = max(2, round(reach))
        return int(max(valid.low, value - reach, min(1, value))), int(min(valid.high, value + reach))
    ends = (value - reach, valid.low), (value + reach, valid.high)
    low, high = (
        end if valid.holds(end) else limit if valid.holds(limit) else (value + limit) / 2 for end, limit in ends
    )
    return float(f"{low:.6g}"), float(f"{high:.6g}")


def ask_range(path: str, parameter: Parameter, unit: str, view: str) -> tuple[float, float]:
    """Two fields, which start at the usual range."""
    left, right = st.columns(2)
    ends = zip((left, right), ("from", "to"), usual_range(parameter), strict=True)
    low, high = (
        column.number_input(
            literal(f"{path} {word}{f' ({unit})' * bool(unit)}"),
            value=end,
            format=None if parameter.range.whole else "%g",
            key=f"{view} {word} {path}",
        )
        for column, word, end in ends
    )
    return low, high


def first_of(paths: list[str], *wanted: str) -> int:
    """The place of the first path with one of these endings, in their order."""
    return next((place for ending in wanted for place, path in enumerate(paths) if path.endswith(ending)), 0)
