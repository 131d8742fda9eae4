"""Tables of vessels and of operations, which stand for those sections of a scenario."""

import re
import unicodedata
from collections.abc import Iterator, Mapping, Sequence
from pathlib import Path
from typing import TYPE_CHECKING, Any, NamedTuple

from omjax.errors import InputError, notify, quoted, suggestion
from omjax.scenario import table_headers
from omjax.scenario.document import Keys, Problem
from omjax.scenario.marine import Campaign
from omjax.scenario.power_curve import with_rating
from omjax.scenario.schema import HOURS_PER_YEAR, Failure, Service
from omjax.scenario.section import Section
from omjax.scenario.table_headers import BLANK, MONEY, NAME, NUMBER, PER_YEAR, PHASE, UNREAD, key_of, spellings
from omjax.scenario.vessel import Vessel
from omjax.scenario.weather_file import whole_path

if TYPE_CHECKING:
    from omjax.files.tables import Table

Row = dict[str, Any]

_MOST_ROWS = 1000
_YES_OR_NO = {"yes": "1", "true": "1", "no": "0", "false": "0"}
_CHOICES = ("kind", "hire", "location", "grouping", "sails", "asset", PHASE)
_SAME_CHOICE = {"on_site": "site", "onsite": "site", "at_port": "port", "in_port": "port"}
_ONCE = ("installation", "decommissioning")
_OF_FAILURES = ("rate_per_year", "mtbf_h", "uncertainty_level", "detection", "tolerance", "one_window")


class Expanded(NamedTuple):
    """A scenario's data with the rows of its tables in place of their paths."""

    data: dict[str, Any]
    rows: dict[Keys, str]
    """The file and the row of each vessel and operation."""
    problems: list[Problem]


def with_tables(data: dict[str, Any], folder: Path) -> Expanded:
    """Read the tables that the data names. One that cannot be read is an error by itself."""
    found = Expanded(dict(data), {}, [])
    if "farm" in data:
        found.data["farm"] = with_rating(data["farm"])
    if isinstance(file := data.get("vessels"), str | Path):
        found.data["vessels"] = {}
        rows = list(_read(whole_path(file, folder), [Vessel], table_headers.VESSELS, []))
        # Those two prices mean something only on request.
        is_price_list = any(row.keys() & {"mobilisation_cost", "waiting_day_rate"} for _, row in rows)
        hire = {"hire": "on_request"} if is_price_list and not any("hire" in row for _, row in rows) else {}
        for place, row in rows:
            _add(found, "vessels", place, hire | row)
    settings = data.get("operations")
    settings = {"table": settings} if isinstance(settings, str | Path) else settings
    if isinstance(settings, dict) and isinstance(file := settings.get("table"), str | Path):
        found.data["operations"] = {key: value for key, value in settings.items() if key != "table"}
        kinds: list[type[Section]] = [Failure, Service, Campaign]
        for place, row in _read(whole_path(file, folder), kinds, table_headers.OPERATIONS, [PHASE, PER_YEAR, NUMBER]):
            section, row = _as_work(row, place)
            _add(found, section, place, row)
    return found


def _add(found: Expanded, section: str, place: str, row: Row) -> None:
    """Operations on one item may share its name, and are then numbered."""
    entries, given = found.data.get(section) or {}, row.pop(NAME)
    if not isinstance(entries, dict):
        return
    name, count = given, 1
    while (section, name) in found.rows and section != "vessels":
        name, count = f"{given} {count + 1}", count + 1
    if name != given:
        notify(f"{place}: {quoted(given)} is taken, so this one is named {quoted(name)}.")
    if name in entries:
        found.problems.append(Problem((section, name), f"{place} gives it again. Keep one."))
    else:
        found.data[section], found.rows[section, name] = entries | {name: row}, place


def _as_work(row: Row, place: str) -> tuple[str, Row]:
    """The section that a row belongs in, and its keys there. A zero in a column that does not apply is a blank."""
    phase = row.pop(PHASE, "operation")
    if phase not in (phases := ("operation", "maintenance", "failure", "failures", "service", *_ONCE)):
        raise InputError(f"{place}  phase: {quoted(phase)} is not a choice here. {suggestion(phase, phases)}")
    if per_year := row.pop(PER_YEAR, 0):
        if per_year < 0 or "interval_h" in row:
            raise InputError(f"{place}: give the planned operations a year, as a positive number, or interval_h.")
        row["interval_h"] = HOURS_PER_YEAR / per_year
    if NUMBER in row:
        if "units" in row:
            raise InputError(f"{place}: give the number of operations or units, not both.")
        row = {"units": row.pop(NUMBER), **({} if phase in _ONCE else {"turbines_stopped": 1}), **row}
    row = {key: value for key, value in row.items() if value or key not in ("interval_h", "mtbf_h")}
    fails = row.get("rate_per_year") or "mtbf_h" in row or "interval_h" not in row
    section = phase if phase in _ONCE else "failures" if fails else "service"
    old, new = ("duration_h", "repair_h") if section == "failures" else ("repair_h", "duration_h")
    if old in row and new not in row:
        row[new] = row.pop(old)
    unneeded = () if section == "failures" else _OF_FAILURES + ("power_loss", "technicians") * (phase in _ONCE)
    return section, {key: value for key, value in row.items() if key not in unneeded}


def _read(
    file: str, kinds: Sequence[type[Section]], names: Mapping[str, str], further: Sequence[str]
) -> Iterator[tuple[str, Row]]:
    """Each row's place, and its cells that are not blank by key."""
    from omjax.files.tables import read_table

    keys = [*dict.fromkeys(key for kind in kinds for key in kind.model_fields), *further]
    known = spellings(keys, names)
    table = read_table(Path(file), lambda headers: sum(_is_known(header, known) for header in headers))
    if not 1 <= len(table.cells) <= _MOST_ROWS:
        raise InputError(f"{file}: it has {len(table.cells):,} rows under its header. Give 1 to {_MOST_ROWS:,}.")
    numeric = {key for kind in kinds for key in kind.model_fields if kind._number_range(key)}
    numeric |= {PER_YEAR, NUMBER, "uncertainty_level", "priority"}
    columns, problems = {}, list[str]()
    for key, header in _headers(table, known, keys).items():
        try:
            columns[key] = _numbers(table, header, key) if key in numeric else _texts(table, header, key)
        except InputError as error:
            problems += error.problems
    places = [f"{table.name} row {row}" for row in table.cells.index]
    problems += [f"{place}: it has no name." for place, name in zip(places, columns[NAME], strict=True) if not name]
    if problems:
        raise InputError(*problems)
    for i, place in enumerate(places):
        yield place, {key: column[i] for key, column in columns.items() if column[i] is not None}


def _is_known(header: str, known: Mapping[str, str]) -> bool:
    try:
        return key_of(header, known) is not None
    except ValueError:
        return True


def _headers(table: "Table", known: Mapping[str, str], keys: Sequence[str]) -> dict[str, str]:
    found, problems = dict[str, str](), []
    for header in table.cells.columns:
        try:
            key = key_of(header, known)
            if key is None:
                hint = suggestion(re.sub(r"\W+", "_", header).strip("_"), [NAME, *keys])
                raise ValueError(f'there is no such key. {hint} A column headed "notes" is not read.')
            if key in found:
                raise ValueError(f"this is {key}, and so is {quoted(found[key])}. Keep one.")
            found |= {} if key == UNREAD else {key: header}
        except ValueError as error:
            problems.append(f"{table.name}  column {quoted(header)}: {error}")
    if NAME not in found:
        problems.append(f'{table.name}: there is no column "name".')
    if problems:
        raise InputError(*problems)
    return found


def _texts(table: "Table", header: str, key: str) -> list[str | None]:
    cells = [
        " ".join(unicodedata.normalize("NFC", cell).split()) for cell in table.cells[header].fillna("").astype(str)
    ]
    if key in _CHOICES:
        cells = [_SAME_CHOICE.get(word := re.sub(r"(?<=\w)[ -](?=\w)", "_", cell.lower()), word) for cell in cells]
    return [None if cell.lower() in BLANK else cell for cell in cells]


def _numbers(table: "Table", header: str, key: str) -> list[float | None]:
    """Cells may carry the sign of a currency or of a percentage, as a spreadsheet shows them."""
    text = table.cells[header].fillna("").astype(str).str.lower().str.replace(MONEY, "", regex=True).str.strip()
    text = text.replace(_YES_OR_NO) if key == "detection" else text
    is_percent = text.str.endswith("%") | bool(re.search(r"[(\[]\s*%\s*[)\]]", header))
    text = text.str.removesuffix("%").str.strip()
    cells = table.cells.assign(**{header: text.mask(text.isin(BLANK), "0")})
    values = type(table)(table.name, cells, table.separator).numbers(header) / (1 + 99 * is_percent.to_numpy())
    return [None if cell in BLANK else float(v) for cell, v in zip(text, values, strict=True)]
