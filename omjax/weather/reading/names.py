"""What a column's name says: its quantity, its unit, and the height of a wind."""

import functools
import re
from typing import NamedTuple

from omjax.weather import quantities as q
from omjax.weather.reading.units import SPELLINGS, unit_named, units_in

_BRACKETS = re.compile(r"[(\[{]([^(\[{]*?)[)\]}]")
_HEIGHT = re.compile(r"(?<![\d.])(\d+(?:[.,]\d+)?)[ _]?(m(?:et(?:re|er)s?)?|ft|feet)(?![a-z/])")
_AVERAGING = re.compile(r"\d+[ _-]?(?:min(?:ute)?s?|h(?:ou)?r?s?)(?![a-z])")
_LAST_UNIT = re.compile(rf"(?<=[ _,:/-])(?:in )?(?:(0[.,]1) ?)?({'|'.join(SPELLINGS.values())})[ _]*$")

# Standard names, which hold words that would otherwise rule a column out.
_WHOLE_SEA = re.compile(r"combined wind waves and swell|wind and swell waves|(?<=spectral density )maximum")
_OTHER_THING = re.compile(
    r"\b(max(imum)?|min(imum)?|hmax|std|stde?v|sd|sigma|dev|deviation|var|qc|flags?|quality|err(or)?|bias|count"
    r"|uncertainty|gusts?|swell|wind ?(sea|waves?)|ww|sw [12]|partition|spread(ing)?|limit|threshold|current"
    r"|neutral|stokes|stress|shear|chill|turbulence|vertical|zero|rms|maxim\w+|highest|peak wind|water|precipitation"
    r"|ice|sea$)\b"
)
# Copernicus Marine's data mode and NDBC's swell height, which only their capitals tell from a unit and from ERA5.
_OTHER_CODE = re.compile(r"[A-Z0-9]+_DM\b|SwH\b")
_BARE_HEIGHT = re.compile(
    r"(?:speed|sp|spd|velocity|dir|direction|wind|\b(?:ws|wd|ff|si|[uvd])) ([1-9]\d\d?)\b|^(\d+) [uv]$"
)
_TOWARDS = re.compile(r"\btowards?\b(?! north)|\bto direction|\b(going|coming|blowing) to\b|(direction|dir) to$")
_WIND = r"(?:wind|wnd)"
_WAVE = r"waves? ?"
_DIRECTION = r"(?:from ?|to ?)?dir(?:ection)?"

# The first pattern that fits decides. A column of rank 1 is used only if the file has none of rank 0.
_PATTERNS = (
    (q.WIND_EAST, 0, rf"eastward ?{_WIND}|{_WIND} ?(?:u|east)|u ?(?:{_WIND}|comp\w*)|ugrd|\d+ u"),
    (q.WIND_NORTH, 0, rf"northward ?{_WIND}|{_WIND} ?(?:v|north)|v ?(?:{_WIND}|comp\w*)|vgrd|\d+ v|^v \d+$"),
    (q.WIND_DIRECTION, 0, rf"{_WIND} ?{_DIRECTION}|wd|w ?dir|dwi|windrichtung|windrichting|vindretning|^d \d+$"),
    (q.WAVE_DIRECTION, 1, rf"peak ?(?:{_WAVE})?{_DIRECTION}|{_WAVE}peak ?{_DIRECTION}|{_DIRECTION} at|dp|pwd|vped"),
    (q.WAVE_DIRECTION, 0, rf"{_WAVE}(?:mean ?)?{_DIRECTION}|mwd|vmdr|mdir|thq|wellenrichtung|golfrichting"),
    (
        q.PEAK_PERIOD,
        0,
        rf"t ?p|t ?peak|dpd|pwp|pp 1 d|vtpk|(?:peak|dominant) ?(?:spectral ?|{_WAVE})?(?:period|per|wpd)"
        r"|period (?:peak|at variance)|peakperiode|piekperiode",
    ),
    (q.WAVE_HEIGHT, 1, r"vavh|h 1 3"),
    (
        q.WAVE_HEIGHT,
        0,
        rf"h ?s|h ?m 0|hmo|h ?sig|swh|wvht|vhm 0|htsgw\w*|sig(?:n|nificant)? ?(?:{_WAVE})?(?:height|hgt|ht)"
        rf"|(?<!mean ){_WAVE}(?:height|hgt|ht)|^waves?$|wellenh(?:ö|oe|o)he|golfhoogte|bølgehø[jy]de"
        r"|hauteur (?:significative|des vagues)",
    ),
    (
        q.WIND_SPEED,
        0,
        rf"{_WIND} ?(?:mean ?|avg ?)?(?:speed|spd|sp|vel(?:ocity)?)|ws|w ?spd?|ff|^(?:si|spd|speed) \d+|^u \d+$"
        rf"|^(?:mean |avg |hub )?{_WIND}(?: \d+| mean| avg)?$|windgeschwindigkeit|windsnelheid|vindhastighe[dt]"
        r"|vitesse du vent",
    ),
)
_PARTS = {
    "year": "year|yyyy|yy|yr|jahr|jaar",
    "month": "month|mm|mo|mon|monat|maand",
    "day": "day|dd|dy|tag|dag",
    "day_of_year": "doy|day of year|dayofyear|julian day",
    "hour": "hours?|hh|hr|h|hhmm|hh mm|stunde|uur|hour of day",
    "minute": "minutes?|min|mn|mi",
}
_TIME = re.compile(
    r"\b(date|time|datetime|timestamp|stamp|epoch|unix(time)?|datenum|yyyymmdd\w*|\w*datum|zeit\w*|uhrzeit|\w*tijd\w*"
    r"|dato|tid|heure|fecha|hora)\b(?! ?(zone|step|offset))|^(utc|gmt|t|dt)$"
)


class Meaning(NamedTuple):
    """What a name says. `kind` is a quantity, `time`, a part of a time such as `year`, or None."""

    kind: str | None
    rank: int = 0
    unit: str | None = None
    factor: float = 1.0
    """What the unit is scaled by, as in "0.1 m/s"."""
    strange: str = ""
    """Something in brackets that may be a unit, and is not known."""
    height_m: float | None = None
    towards: bool = False
    """A direction that is the one in which it goes, not the one from which it comes."""
    may_be_east: bool = False
    """U10 is the wind speed, unless there is a V10."""
    ruled_out: bool = False


@functools.lru_cache(maxsize=10_000)
def meaning_of(name: str) -> Meaning:
    """Read a column's name."""
    spaced = re.sub(r"(?<=[a-z]{3})(?=[A-Z][a-zA-Z])|(?<=\dm)(?=[A-Z])", " ", name[:300])
    text = _AVERAGING.sub(" ", spaced.lower().replace("⁻¹", "-1")).strip(" #%")
    outside = _words(_BRACKETS.sub(" ", text))
    if part := next((part for part, names in _PARTS.items() if re.fullmatch(rf"({names})( utc| gmt)?", outside)), None):
        return Meaning(part)
    text, height_m = _take_height(text)
    text, unit, factor, asides = _take_unit(text)
    words = _WHOLE_SEA.sub("", _words(text))
    if _OTHER_THING.search(" ".join([*map(_words, asides), words])) or _OTHER_CODE.match(name):
        return Meaning("time" if _TIME.search(outside) else None, unit=unit, factor=factor, ruled_out=True)
    kind, rank = _quantity(words)
    # Vortex calls the wind's speed and direction M and D.
    kind = {("m", "m/s"): q.WIND_SPEED, ("d", "deg"): q.WIND_DIRECTION}.get((words, str(unit)), kind)
    kind = q.WIND_SPEED if height_m and re.match(r"spd|speed", words) else kind
    if kind is None and not _TIME.search(outside):
        kind, rank = next((found for aside in asides if (found := _quantity(_words(aside)))[0]), (None, 0))
    if kind in (q.WIND_SPEED, q.WIND_DIRECTION, q.WIND_EAST, q.WIND_NORTH) and height_m is None:
        number = _BARE_HEIGHT.search(words)
        height_m = float(number[1] or number[2]) if number and int(number[1] or number[2]) <= 300 else None
    strange = next(
        (aside for aside in asides if not unit and not aside[0].isdigit() and not _quantity(_words(aside))[0]), ""
    )
    return Meaning(
        kind or ("time" if _TIME.search(outside) else None),
        rank,
        unit,
        factor,
        strange,
        height_m,
        towards=bool(_TOWARDS.search(" ".join([words, *asides]))),
        may_be_east=bool(re.fullmatch(r"u \d+", words)),
    )


def _words(text: str) -> str:
    return " ".join(re.findall(r"[^\W\d_]+|\d+", text))


def _quantity(words: str) -> tuple[str | None, int]:
    return next(((kind, rank) for kind, rank, names in _PATTERNS if re.search(rf"\b(?:{names})\b", words)), (None, 0))


def _take_height(text: str) -> tuple[str, float | None]:
    for match in _HEIGHT.finditer(text):
        height = float(match[1].replace(",", "."))
        # In "hm0_m" and "u10_m_s" the metres are the unit.
        is_unit = re.match(r"[ _.]s(?![a-z])", text[match.end() :]) or text[: match.start()].endswith("1/")
        if height >= 1 and not is_unit:
            rest = re.sub(r"(@|(?<![a-z])at)[ _]*$", "", text[: match.start()]) + " " + text[match.end() :]
            return rest, height * (0.3048 if match[2].startswith("f") else 1)
    return text, None


def _take_unit(text: str) -> tuple[str, str | None, float, list[str]]:
    """The name without its unit or its brackets, the unit with its factor, and what else was in brackets."""
    unit, factor, asides = None, 1.0, []
    for inside in _BRACKETS.findall(text):
        for piece in re.split(r";|,(?!\d)", inside):
            scaled = re.fullmatch(r" *(?:in )?(0[.,]0?1)? *(.*?) *", piece)
            if scaled and (named := unit_named(scaled[2])):
                unit, factor = named, float((scaled[1] or "1").replace(",", "."))
            elif piece.strip().strip("-"):
                asides.append(piece.strip())
    text = _BRACKETS.sub(" ", text).strip()
    # In "h_s" the s is no unit.
    if (last := _LAST_UNIT.search(text)) and len(text[: last.start()].strip(" _")) > (last[2] == "s"):
        text = text[: last.start()]
        unit, factor = (unit, factor) if unit else (unit_named(last[2]), 0.1 if last[1] else 1.0)
    elif unit is None and (inner := next(iter(units_in(text)), None)):
        unit = inner
    return text, unit, factor, asides
