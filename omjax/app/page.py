"""The page as a whole: where the scenario comes from, the headline figures, the inputs and one view."""

from collections.abc import Callable
from typing import Any

import streamlit as st

import omjax
from omjax.analysis.metric_kinds import SHARES, more_is_better
from omjax.app import editors, views
from omjax.app.parts import literal, show_notices, worked_out
from omjax.app.session import Session
from omjax.examples import PLANNED_BY, example_files
from omjax.models import farm_models
from omjax.report import figures
from omjax.report.labels import format_metric, metric_unit, with_unit

_FIRST_EXAMPLE = "owez"
_OF_A_MODEL: dict[str, Callable[[Session, Any], None]] = {
    "Breakdowns": views.breakdowns,
    "Heat map": views.heat_map,
    "Tornado": views.tornado,
    "Tune": views.tune,
}
_OF_ANY = {"Fleet": views.fleet, "Download": views.download}


def show() -> None:
    """Draw the page once."""
    st.set_page_config("omjax", layout="wide")
    st.html("<style>.stMainBlockContainer {padding: 2.5rem 2rem 2rem}</style>")
    if "session" not in st.session_state:
        st.session_state["session"] = Session(_FIRST_EXAMPLE)
    session: Session = st.session_state["session"]
    with session.confined():
        st.subheader(literal(session.now.name or "Scenario"), anchor=False)
        top, (left, right) = st.container(), st.columns([5, 6], gap="large")
        with top:
            both, notices = _headlines(session)
        with st.sidebar:
            _sources(session)
        with left:
            editors.show_slider(session)
            if session.refusal:
                st.error(literal(session.refusal))
            editors.show_inputs(session)
            show_notices(notices)
        with right:
            shown = _OF_A_MODEL | _OF_ANY if not session.now._is_only_for_planning else _OF_ANY
            name = st.segmented_control("View", list(shown), default=next(iter(shown)), required=True)
            if both is not None or name in _OF_ANY:
                shown[name](session, both)


def _headlines(session: Session) -> tuple[views.Both | None, list[str]]:
    if session.now._is_only_for_planning:
        return None, []
    now, notices = worked_out(session, "now", session.now, lambda: omjax.evaluate(session.now))
    if now is None:
        return None, []
    start, _ = worked_out(session, "start", session.start, lambda: omjax.evaluate(session.start))
    if start is None:
        return None, []
    titles = figures.headlines(now)
    for column, (name, title) in zip(st.columns(len(titles)), titles.items(), strict=True):
        change = now[name] - start[name]
        moved = f"{100 * change:+.2f} points" if name in SHARES else f"{change / (abs(start[name]) or 1):+.2%}"
        column.metric(
            literal(with_unit(title, metric_unit(name, session.now.currency))),
            format_metric(name, now[name]),
            f"{moved} from {format_metric(name, start[name])}" if change else "as at the start",
            delta_color="off" if not change else "blue" if (change > 0) == more_is_better(name) else "orange",
            delta_arrow="auto" if change else "off",
        )
    return views.Both(start, now), notices


def _sources(session: Session) -> None:
    state = st.session_state
    examples = [name for name in example_files() if PLANNED_BY.get(name) != "schedule"]

    def open_example() -> None:
        if state["example"]:
            session.open(example_files()[state["example"]])
            use_weather_if_any()

    def open_upload() -> None:
        for table in state["tables"] or ():
            session.store(table.name, table.getvalue())
        if upload := state["scenario"]:
            session.open(session.store(upload.name, upload.getvalue()))
            if not session.refusal:
                state["example"] = None
                use_weather_if_any()

    def use_weather_if_any() -> None:
        weather = session.now.site and session.now.site.weather
        if state.get("weather") and session.now.site and not (weather and weather.file and not weather.missing_file()):
            use_weather()

    def use_weather() -> None:
        upload = state["weather"]
        session.use_weather(session.store(upload.name, upload.getvalue()) if upload else None)

    state.setdefault("example", _FIRST_EXAMPLE)
    st.selectbox("Example", examples, None, key="example", on_change=open_example, placeholder="your own")
    if not session.now._is_only_for_planning:
        state["model"] = session.now.model
        alike = farm_models() if session.now.model in farm_models() else []
        st.selectbox(
            "Model",
            alike or [session.now.model],
            key="model",
            on_change=lambda: session.change({"model": state["model"]}),
        )
    is_changed = session.now != session.start
    st.button("Go back to the start", on_click=session.go_back, disabled=not is_changed, width="stretch")
    st.button("Make this the start", on_click=session.keep, disabled=not is_changed, width="stretch")
    st.file_uploader("Your scenario", ["yaml", "yml"], key="scenario", on_change=open_upload, max_upload_size=1)
    st.file_uploader("Your weather", key="weather", on_change=use_weather)
    st.file_uploader(
        "Tables that the scenario names",
        accept_multiple_files=True,
        key="tables",
        on_change=open_upload,
        max_upload_size=100,
    )
    st.caption(f"omjax {omjax.__version__}")
