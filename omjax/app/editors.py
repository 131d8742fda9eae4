"""The forms and tables in which a scenario is changed. They are drawn from the schema."""

import typing
from typing import Any

import pandas as pd
import streamlit as st

from omjax.app.parts import first_of, literal, numbers_of, usual_range
from omjax.app.session import Session
from omjax.report.labels import input_unit, with_unit
from omjax.scenario.paths import sections
from omjax.scenario.section import Section

_NAMES_A_VESSEL = ("vessel", "backup", "second_vessel", "third_vessel")
_MOST_STEPS = 100


def show_inputs(session: Session) -> None:
    """One group of inputs at a time, so that a change is drawn quickly."""
    forms: dict[str, Section] = {}
    tables: dict[str, dict[str, Section]] = {}
    for keys, section in sections(session.now):
        named = {".".join((*keys, key)): value for key, value in section if isinstance(value, dict) and value}
        tables |= {
            path: entries for path, entries in named.items() if type(section)._section_type(path.rpartition(".")[2])
        }
        if keys and ".".join(keys[:-1]) not in tables:
            forms[".".join(keys)] = section
    order = list(type(session.now).model_fields)
    groups = sorted([*forms, *tables], key=lambda path: order.index(path.partition(".")[0]))
    groups = [path for path in groups if not path.endswith("other_rates")]
    group = st.pills(
        "Inputs", groups, default=groups[first_of(groups, "crew")], required=True, format_func=literal, wrap=True
    )
    if group in forms:
        _form(session, group, forms[group])
    elif group in tables:
        _table(session, group, tables[group])


def show_slider(session: Session) -> None:
    """For any one number."""
    numbers, at_start = numbers_of(session.now), numbers_of(session.start)
    paths = list(numbers)
    path = st.selectbox("Slide an input", paths, first_of(paths, "crew.technicians", "interval_h"))
    parameter, key = numbers[path], f"slider {path}"
    value: Any = parameter.value if parameter.range.whole else float(parameter.value or 0)
    low, high = usual_range(at_start.get(path, parameter))
    st.session_state[key] = value
    st.slider(
        literal(with_unit(path, input_unit(path, session.now.currency))),
        min(low, value),
        max(high, value),
        step=1 if parameter.range.whole else float(f"{(high - low) / _MOST_STEPS:.1g}"),
        format=None if parameter.range.whole else "%g",
        key=key,
        on_change=lambda: session.change({path: st.session_state[key]}),
    )


def _choices(session: Session, kind: type[Section], key: str) -> list[str] | None:
    if key in _NAMES_A_VESSEL:
        return list(session.now.vessels)
    annotation = kind.model_fields[key].annotation
    options: tuple[Any, ...] = (annotation, *typing.get_args(annotation))
    return next((list(typing.get_args(o)) for o in options if typing.get_origin(o) is typing.Literal), None)


def _editable(session: Session, kind: type[Section]) -> list[str]:
    """The keys that hold a number, a flag or a choice."""
    return [
        key
        for key, field in kind.model_fields.items()
        if kind._number_range(key) or field.annotation is bool or _choices(session, kind, key)
    ]


def _form(session: Session, path: str, section: Section) -> None:
    kind, columns = type(section), st.columns(2)
    for place, key in enumerate(_editable(session, kind)):
        own, value, valid = f"{path}.{key}", getattr(section, key), kind._number_range(key)
        st.session_state[f"input {own}"] = float(value) if valid and not valid.whole and value is not None else value
        shared: dict[str, Any] = {
            "label": literal(with_unit(key, input_unit(own, session.now.currency) if valid else "")),
            "key": f"input {own}",
            "help": kind.model_fields[key].description,
            "on_change": lambda own=own: session.change({own: st.session_state[f"input {own}"]}),
        }
        if valid:
            step = 1 if valid.whole else 0.01 if valid.high <= 1 else 1.0
            columns[place % 2].number_input(
                value=None, step=step, format="%d" if valid.whole else "%.10g", placeholder="not set", **shared
            )
        elif choices := _choices(session, kind, key):
            columns[place % 2].selectbox(options=choices, index=None, placeholder="not set", **shared)
        else:
            columns[place % 2].checkbox(**shared)


def _table(session: Session, path: str, entries: dict[str, Section]) -> None:
    """A row for each entry, and a column for each key that any of them sets."""
    kind, names = type(next(iter(entries.values()))), list(entries)
    editable = _editable(session, kind)
    used = [key for entry in entries.values() for key in editable if key in entry.model_fields_set]
    used = sorted(
        set(used),
        key=lambda key: (not key.endswith(("rate_per_year", "mtbf_h", "repair_h", "interval_h")), editable.index(key)),
    )
    above = st.container()
    keys = [*used, *st.multiselect("More columns", [key for key in editable if key not in used], key=f"more {path}")]
    columns: dict[str, Any] = {}
    for key in keys:
        valid, description = kind._number_range(key), kind.model_fields[key].description
        if valid:
            label = with_unit(key, input_unit(key, session.now.currency))
            columns[key] = st.column_config.NumberColumn(
                label, help=description, step=1 if valid.whole else None, format="%.10g"
            )
        elif choices := _choices(session, kind, key):
            columns[key] = st.column_config.SelectboxColumn(key, help=description, options=choices)
    frame = pd.DataFrame(
        [{key: getattr(entry, key) for key in keys} for entry in entries.values()], pd.Index(names, name="name")
    )
    frame = frame.astype({key: float for key in keys if kind._number_range(key)})
    editor = f"table {path} {session.edition}"

    def take_edits() -> None:
        edits = st.session_state[editor]["edited_rows"].items()
        session.change(
            {f"{path}.{names[int(row)]}.{key}": value for row, cells in edits for key, value in cells.items()}
        )

    above.data_editor(frame, column_config=columns, disabled=["name"], key=editor, on_change=take_edits, placeholder="")
    with st.expander("Add or remove a row"):
        chosen, new = st.selectbox("Row", names, key=f"row {path}"), st.text_input("Name of a copy", key=f"name {path}")
        row, copy = st.container(horizontal=True), entries[chosen].model_dump(exclude_unset=True, exclude_none=True)
        is_free = bool(new.strip()) and new.strip() not in names and "." not in new
        row.button("Add a copy", disabled=not is_free, on_click=session.change, args=({f"{path}.{new.strip()}": copy},))
        row.button("Remove", on_click=session.change, args=({f"{path}.{chosen}": None},))
