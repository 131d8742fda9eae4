"""The points of a power curve in a table, or in a .wtg file of WAsP."""

import re
from collections.abc import Sequence
from pathlib import Path
from xml.etree import ElementTree

import numpy as np
from numpy.typing import NDArray

from omjax.errors import InputError, notify, quoted
from omjax.files.numbers import format_number, parse_number
from omjax.files.tables import Table, table_of
from omjax.files.text import decode, read_bytes
from omjax.files.units import SPEEDS, unit_named, units_in
from omjax.scenario.turbines import AIR_KG_M3, RATING_TOLERANCE

Floats = NDArray[np.float64]

_LIMIT_MB = 100
_MOST_STANDBY = 0.1
_SPEED = re.compile(r"speed|wind|velocity|m/s|^\W*(ws|v|u|vhub)(?![a-z])")
_OTHER_SPEED = re.compile(r"rotor|tip|generator|rotation|rpm|ratio|direction|std|dev|turbul|shear|density|cut|rated")
_POWER = re.compile(r"power|leistung|vermogen|puissance|output|(?<![a-z])[km]w(?![a-z])|^\W*(p|pel|pwr)(?![a-z])")
_OTHER_POWER = re.compile(
    r"coef|beiwert|(?<![a-z])c_?[pt](?![a-z])|sound|noise|db|/m.?[2²]|reactive|std|dev|uncert|^m(in|ax)"
)
_BEFORE_LOSSES = re.compile(r"aero|mech|rotor|shaft|available|wind power")
_TO_KW = {r"w|watts?": 1e-3, r"kwe?|kilowatts?": 1.0, r"mwe?|megawatts?": 1e3}
_SHARES = {
    r"%|per ?cent": 0.01,
    r"[(\[] ?[-–1] ?[)\]]|p\.?u\.?|per unit|norm\w*|share|fraction|relative|p ?/ ?p\w+": 1.0,
}


def points_of(path: Path, rated_kw: float | None) -> list[tuple[float, float]]:
    """Wind speeds in m/s with powers in kW. A curve of shares needs the rated power."""
    data, name = read_bytes(path, _LIMIT_MB), str(path)
    if b"<WindTurbineGenerator" in data[:4000].replace(b"\0", b""):
        speeds, powers = _of_wtg(decode(data, name), name)
    else:
        speeds, powers = _of_table(table_of(data, name, _header_score, spare_columns=True), rated_kw)
    standby = (powers < 0) & (powers >= -_MOST_STANDBY * powers.max(initial=0))
    if standby.any():
        notify(
            f"{name}: the turbine draws up to {-powers[standby].min():.3g} kW at standby, which is counted as no power."
        )
    points = sorted(set(zip(speeds.tolist(), np.where(standby, 0.0, powers).tolist(), strict=True)))
    # A step at cut-in or cut-out is often written as two rows at one speed. Beyond its ends a curve is zero anyway.
    running = [speed for speed, power in points if power]
    if running and (running[0], 0) in points:
        points = [point for point in points if point > (running[0], 0)]
    if running and (running[-1], 0) in points:
        points = [point for point in points if point[0] < running[-1] or point[1]]
    return points


def _is_power(name: str) -> bool:
    return bool(_POWER.search(name.lower())) and not _OTHER_POWER.search(name.lower())


def _is_speed(name: str) -> bool:
    return (
        bool(_SPEED.search(name.lower())) and not _OTHER_SPEED.search(name.lower()) and not _POWER.search(name.lower())
    )


def _header_score(names: Sequence[str]) -> int:
    return any(map(_is_speed, names)) + any(map(_is_power, names))


def _of_table(table: Table, rated_kw: float | None) -> tuple[Floats, Floats]:
    cells = table.cells.astype("string").fillna("")
    labels = {name: name for name in cells.columns}
    if len(cells) and not cells.iloc[0].str.match(r"[+\-−]?[.,]?\d").any():
        units = dict(zip(cells.columns, cells.iloc[0], strict=True))
        labels = {name: f"{name} [{unit.strip('()[]')}]" if unit else name for name, unit in units.items()}
        cells = cells.iloc[1:]
    speeds = [name for name, label in labels.items() if _is_speed(label)]
    powers = [name for name, label in labels.items() if _is_power(label)]
    speeds = _preferred(speeds, [name for name in speeds if "wind" in name.lower()])
    speeds = _preferred(speeds, [name for name in speeds if re.search("m/s|_ms|m_s", labels[name].lower())])
    powers = _preferred(powers, [name for name in powers if not _BEFORE_LOSSES.search(name.lower())])
    powers = _preferred(powers, [name for name in powers if re.search(r"1[.,_]225", name)])
    powers = _preferred(powers, [name for name in powers if _factor(labels[name], _TO_KW)])
    if len(speeds) != 1 or not powers:
        raise InputError(
            f"{table.name}: expected one column of wind speed and one of power, headed as in "
            f'"wind_speed_m_s,power_kw", but found {", ".join(labels.values())}.'
        )
    # Spare columns may run on below the curve, and so may a footnote.
    is_point = (cells[powers[0]] != "") | cells[speeds[0]].str.fullmatch(r"[\d.,]+")
    table = Table(table.name, table.cells.loc[cells.index[is_point.to_numpy(bool)]], table.separator)
    first, *others = (_in_kw(table, name, labels[name], rated_kw) for name in powers)
    if not all(np.allclose(other, first, atol=0.005 * np.abs(first).max(initial=0)) for other in others):
        raise InputError(f"{table.name}: {' and '.join(map(quoted, powers[:5]))} could each be the power. Keep one.")
    return table.numbers(speeds[0]) * _to_m_s(labels[speeds[0]], table.name), first


def _preferred(names: list[str], better: list[str]) -> list[str]:
    return better or names


def _factor(label: str, units: dict[str, float]) -> float | None:
    """That of a unit in the label. One in brackets goes before one in the turbine's name, as in "8 MW power (kW)"."""
    text = re.sub(r"(?<=[a-z]{3})(?=[kM]?W\b)", " ", label).lower()
    texts = [*reversed(re.findall(r"[(\[][^)\]]*[)\]]", text)), re.sub(r"\d ?[km]w", "", text)]
    found = (size for text in texts for unit, size in units.items() if re.search(rf"(?<![a-z])({unit})(?![a-z])", text))
    return next(found, None)


def _unknown_unit(label: str) -> str | None:
    """One word in brackets."""
    return next(iter(re.findall(r"[(\[] *([^\W\d_][^\s\d)\]]*) *[)\]]", label)), None)


def _to_m_s(label: str, name: str) -> float:
    pieces = [*re.findall(r"[(\[]([^)\]]*)[)\]]", label), *re.split(r"[ _,]", label, maxsplit=2)[1:]]
    if unit := next((unit for unit in [*map(unit_named, pieces), *units_in(label)] if unit in SPEEDS), None):
        return SPEEDS[unit]
    if unknown := _unknown_unit(label) or re.search(r"(?i)beaufort|bft", label):
        shown = unknown if isinstance(unknown, str) else "Beaufort"
        raise InputError(f"{name}: {quoted(label)} is in {quoted(shown)}, which is no known unit of speed. Use m/s.")
    return 1.0


def _in_kw(table: Table, column: str, label: str, rated_kw: float | None) -> Floats:
    values = table.numbers(column)
    top, start = values.max(initial=0), f"{table.name}: {quoted(label)}"
    share = _factor(label, _SHARES)
    # A measured curve in kW is often called normalised, for the air's density.
    if (to_kw := _factor(label, _TO_KW)) and share != 0.01:
        return values * to_kw
    if share:
        if rated_kw is None:
            raise InputError(
                f"{start} gives shares of the rated power. Add farm.rated_power_kw, or give the power in kW."
            )
        if not 0.5 <= top * share <= 1.5:
            raise InputError(f"{start} should give shares of the rated power, but its highest is {format_number(top)}.")
        notify(f"{start} gives shares, which were scaled to {rated_kw:,g} kW as the file was read.")
        return values * (share * rated_kw)
    if unknown := _unknown_unit(label):
        raise InputError(f"{start} is in {quoted(unknown)}, which is no known unit of power. Use W, kW, MW or [-].")
    readings = {"kW": 1.0, "MW": 1e3, "W": 1e-3, "shares": rated_kw or 0, "percent": (rated_kw or 0) / 100}
    fitting = (
        unit for unit, size in readings.items() if rated_kw and abs(top * size / rated_kw - 1) <= RATING_TOLERANCE
    )
    if (unit := next(fitting, "kW")) != "kW":
        notify(f"{start} names no unit, and was read in {unit}, as that fits farm.rated_power_kw.")
    elif rated_kw is None and 0 < top <= 110:
        notify(
            f"{start} names no unit, so the turbine is taken to be of {top:g} kW. If not, add [MW], [%] or [-] to it."
        )
    return values * readings[unit]


def _of_wtg(text: str, name: str) -> tuple[Floats, Floats]:
    """The table for the air's density that is nearest to the standard one, between its cut-in and its cut-out."""
    try:
        if "<!ENTITY" in text:
            raise ValueError("it defines entities")
        tables = ElementTree.fromstring(re.sub(r"^\s*<\?xml.*?\?>", "", text)).findall(".//{*}PerformanceTable")
        if not tables:
            raise ValueError("it has no PerformanceTable")
        densities = [parse_number(table.get("AirDensity", AIR_KG_M3)) for table in tables]
        density = min(densities, key=lambda density: abs(density - AIR_KG_M3))
        table = tables[densities.index(density)]
        points = [
            [point.get(key) for key in ("WindSpeed", "PowerOutput")] for point in table.findall(".//{*}DataPoint")
        ]
        speeds, watts = np.array(sorted([*map(parse_number, point)] for point in points)).reshape(-1, 2).T
        stops = next((strategy.attrib for strategy in table.findall("{*}StartStopStrategy")), {})
        low, high = (parse_number(stops.get(key, 0)) for key in ("LowSpeedCutIn", "HighSpeedCutOut"))
    except (ElementTree.ParseError, ValueError) as error:
        raise InputError(f"{name}: cannot be read as a WAsP turbine: {str(error).rstrip('.')}.") from None
    if len(tables) > 1:
        notify(f"{name}: of its {len(tables)} tables, the first for air of {density:g} kg/m³ was read.")
    if len(speeds) and low < high:
        kept = np.unique(np.clip(speeds, low, high))
        speeds, watts = kept, np.interp(kept, speeds, watts)
    return speeds, watts / 1000
