"""What the page can show beside the inputs. Each view takes the metrics of the start and of the present design."""

import functools
from typing import NamedTuple

import numpy as np
import pandas as pd
import streamlit as st

import omjax
from omjax.analysis.metric_kinds import more_is_better
from omjax.app import charts
from omjax.app.parts import ask_range, first_of, literal, numbers_of, offer_table, show_notices, worked_out
from omjax.app.session import Session
from omjax.models import model_named
from omjax.planning.fleet.planner import PROGRAMS, TWO_STAGE
from omjax.report import figures
from omjax.report.labels import format_metric, input_unit, metric_unit, with_unit


class Both(NamedTuple):
    """The metrics of the two designs."""

    start: "pd.Series[float]"
    now: "pd.Series[float]"


def _ask_metric(label: str, both: Both) -> str:
    names = [name for name in both.now.index if "." not in name]
    return st.selectbox(label, names, names.index(figures.main_cost(both.now)))


def _alone(session: Session) -> omjax.Scenario:
    """The present design, without alternatives to rank."""
    return session.now.replace({"alternatives": None}) if session.now.alternatives else session.now


def breakdowns(session: Session, both: Both) -> None:
    """Downtime and cost by line."""
    for (group, title, start), (*_, now) in zip(*map(figures.breakdowns, both), strict=True):
        charts.breakdown(start, now, with_unit(title.lower(), metric_unit(group, session.now.currency)), group)


def heat_map(session: Session, both: Both) -> None:
    """A metric over two inputs."""
    numbers, currency = numbers_of(session.now), session.now.currency
    paths, picture, (left, middle, right) = list(numbers), st.container(), st.columns(3)
    across = left.selectbox("Across", paths, first_of(paths, "crew.technicians", "failure_factor", "interval_h"))
    others = [path for path in paths if path != across]
    up = middle.selectbox("Up", others, first_of(others, "wave_limit_m", "life_years"))
    with right:
        metric = _ask_metric("Colour", both)
    grid, count = {}, model_named(session.now.model).effort.cells
    for path in (across, up):
        values = np.linspace(*ask_range(path, numbers[path], input_unit(path, currency), "heat"), count)
        grid[path] = np.unique(
            values.round() if numbers[path].range.whole else [float(f"{v:.6g}") for v in values]
        ).tolist()
    with picture:
        table, notices = worked_out(
            session,
            "heat map",
            (session.now, grid, metric),
            lambda: omjax.sweep(_alone(session), grid, metrics=[metric]),
        )
        if table is not None:
            charts.heat_map(table, across, up, metric, (numbers[across].value, numbers[up].value), currency)
    if table is not None:
        offer_table(session, table, "heat_map")
        show_notices(notices)


def tornado(session: Session, both: Both) -> None:
    """The inputs that move a metric most."""
    metric = _ask_metric("Effect on", both)
    table, _ = worked_out(
        session, "tornado", (session.now, metric), lambda: omjax.sensitivity(session.now, metric=metric)
    )
    if table is not None:
        charts.tornado(table)
        offer_table(session, table, "tornado")


def tune(session: Session, both: Both) -> None:
    """The best values of some inputs, which can then be applied."""
    numbers, currency = numbers_of(session.now), session.now.currency
    usual = [list(numbers)[first_of(list(numbers), "crew.technicians", "interval_h")]]
    paths = st.multiselect("Inputs to tune", list(numbers), usual)
    bounds = {path: ask_range(path, numbers[path], input_unit(path, currency), "tune") for path in paths}
    left, right = st.columns(2)
    with left:
        metric = _ask_metric("For the best", both)
    required = right.text_input("Require", placeholder="such as availability>=0.95")
    require = [bound for text in required.split(",") if (bound := text.strip())]
    minimize, maximize = (None, metric) if more_is_better(metric) else (metric, None)
    question = session.now, bounds, metric, require
    if not (st.button("Find the best", type="primary", disabled=not paths) or session.has_result("tune", question)):
        return
    best, notices = worked_out(
        session,
        "tune",
        question,
        lambda: omjax.tune(
            _alone(session), bounds, minimize=minimize, maximize=maximize, require=require, verify=False
        ),
    )
    if best is None:
        return
    if not best.feasible:
        st.warning("No design within these ranges meets the requirements. This one comes closest.")
    rows: list[tuple[str, ...]] = [
        (
            with_unit(path, input_unit(path, currency)),
            f"{best.start_values[path]:.6g}",
            f"{value:.6g}",
            best.on_bounds.get(path, ""),
        )
        for path, value in best.values.items()
    ]
    rows += [
        (
            with_unit(name, metric_unit(name, currency)),
            *(format_metric(name, each[name]) for each in (best.start_metrics, best.metrics)),
            "",
        )
        for name in dict.fromkeys([metric, *figures.headlines(best.metrics)])
    ]
    st.dataframe(pd.DataFrame(rows, columns=["input or metric", "now", "best", "on a bound"]), hide_index=True)
    st.button("Apply the result", on_click=session.change, args=(best.values,))
    show_notices(notices)


def fleet(session: Session, _: Both | None) -> None:
    """The cheapest technicians and vessels."""
    program = st.selectbox("Program", PROGRAMS, PROGRAMS.index(TWO_STAGE))
    plan, notices = worked_out(
        session, "fleet", (session.now, program), lambda: omjax.plan_fleet(session.now, program=program)
    )
    if plan is None:
        return
    money = metric_unit("cost", session.now.currency)
    st.markdown(literal(f"The cheapest is {plan.strategy}, at {plan.total_cost:,.0f} {money}."))
    charts.strategies(plan.strategies, session.now.currency)
    counts = plan.strategies.filter(regex=r"^(technicians|vessels)\.|^mother_ship").dropna().T.rename_axis("hired")
    st.dataframe(counts, height="content")
    if plan.value_of_information:
        st.markdown(
            literal(f"Knowing the failure rates before hiring would save {plan.value_of_information:,.0f} {money}.")
        )
    offer_table(session, plan.strategies, "fleet")
    offer_table(session, plan.hours, "fleet_hours")
    show_notices(notices)


def download(session: Session, both: Both | None) -> None:
    """The scenario, its metrics and its report."""
    content, _ = worked_out(session, "scenario", session.now, lambda: session.written(".yaml", session.now.save))
    if content:
        st.download_button("Download scenario.yaml", content, "scenario.yaml", on_click="ignore")
    if both is None:
        return
    table = pd.DataFrame({"start": both.start, "now": both.now}).reindex(
        both.now.index.union(both.start.index, sort=False)
    )
    table = table.assign(unit=[metric_unit(name, session.now.currency) for name in table.index])
    offer_table(session, table.rename_axis("metric"), "metrics")
    compares = st.checkbox("Set all the models side by side in the report, which takes up to two minutes")
    if st.button("Make the report") or session.has_result("report", (session.now, compares)):
        write = functools.partial(omjax.write_report, session.now, beside=None if compares else [])
        page, _ = worked_out(session, "report", (session.now, compares), lambda: session.written(".html", write))
        if page:
            st.download_button("Download report.html", page, "report.html", on_click="ignore", type="primary")
