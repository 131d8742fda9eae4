"""What stands in brackets after a column's name and is no known unit: a harmless remark, or a unit all the same."""

import re

from omjax.files.units import unit_named

_REMARK = re.compile(
    r"mean|avg|ave|average[ds]?|total|combined|sig|significant|spectral|hourly|instant(aneous)?|inst|smp|wvc|scalar"
    r"|vector|horizontal|sustained|raw|clean(ed)?|filled|corrected|calibrated|adjusted|scaled|validated|interpolated"
    r"|measured|measurements?|obs|observed|observations?|model(l?ed)?|sim|simulated|hindcast|forecast|reanalysis"
    r"|buoy|mast|lidar|sodar|radar|sensor|anemometer|cup|sonic|vane|boom|primary|secondary|satellite|situ|site|station"
    r"|platform|offshore|onshore|nearshore|hub|height|level|sea|ground|surface|a?msl|agl|asl|lat|waves?|wind|value|data"
    r"|ecmwf|era|merra|nora|swan|wam|ww|gfs|icon|mike|wrf|cfsr|cmems|noaa|ndbc|knmi|none|nan|unit|units"
    r"|true|north|south|east|west|clockwise|compass|nautical|meteorological|oceanographic|convention|relative"
    r"|coming|going|blowing|from|to|towards?|at|above|of|in|the|and|[a-e]|[hnz]|t[zmp]|utc|gmt"
)
_SCALE = re.compile(
    r"(?<![a-z])[x×*/] ?(10+|0[.,]0*1)\b|\b(10+|0[.,]0*1) ?[x×*]|\b10 ?(\^|\*\*)|tenths|hundredths|tens\b|10s of"
)
OTHER_UNITS = r"inch(?:es)?|fathoms?|yards?|furlongs?|miles?|nudos|nodi|knob|pies|pieds|piedi|fuss|voet"
"""Words that are units, though omjax converts none of them."""
_WORD = re.compile(r"[^\W\d_]+")


def unit_among_remarks(text: str) -> str | None:
    """The unit in words such as "knots at the hub" or "degrees clockwise from north"."""
    units = [word for word in text.split() if unit_named(word)]
    others = [word for word in text.split() if word not in units]
    goes_on = units == text.split()[:1] and all(word.isalpha() and word != "per" for word in others) and len(others) > 1
    return unit_named(units[0]) if len(units) == 1 and (goes_on or all(map(_REMARK.fullmatch, others))) else None


def not_understood(asides: list[str], name: str, has_unit: bool) -> tuple[str, str]:
    """The first of the asides that looks like a unit, and the first other one that is not known to be harmless."""
    unknown = [] if has_unit else [aside for aside in asides if not _is_harmless(aside)]
    units = [*filter(_SCALE.search, asides), *(aside for aside in unknown if _looks_like_a_unit(aside, name))]
    return next(iter(units), ""), next((aside for aside in unknown if aside not in units), "")


def _is_harmless(aside: str) -> bool:
    """A name with a number, such as K13, is that of a place or a sensor."""
    if aside == "in" or re.search(r"[a-z]/[a-z]|[a-z]\W*-1\b", aside):
        return False
    return all(map(_REMARK.fullmatch, _WORD.findall(re.sub(r"\b[a-z]+\d\w*", "", aside))))


def _looks_like_a_unit(aside: str, name: str) -> bool:
    """One word does, unless its capital in the column's name makes it a place or a source."""
    words = [word for word in _WORD.findall(aside) if word not in ("in", "unit", "units")]
    if re.search(rf"/|\bper\b|-1\b|\b({OTHER_UNITS})\b", aside) or any(map(unit_named, words)):
        return True
    proper = {word.lower() for word in _WORD.findall(name) if len(word) > 3 and word[0].isupper()}
    return len(words) <= 1 and aside not in proper
