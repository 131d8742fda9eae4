"""What a column's name says: its quantity, its unit, and the height of a wind."""

import functools
import re
from typing import NamedTuple

from omjax.files.headers import COMMENT
from omjax.files.units import SPELLINGS, unit_named, units_in
from omjax.weather import quantities as q
from omjax.weather.reading.remarks import OTHER_UNITS, not_understood, unit_among_remarks

_JOINS = re.compile(r"(?<=[a-z]{3})(?=[A-Z][a-zA-Z])|(?<=\dm)(?=[A-Z])|(?<=[A-Za-z])(?=Std|Max|Min|Avg|Dev|Gust)")
_BOOM = re.compile(r"(?<=\dm)[NSEW]{1,3}(?=$|[ _(\[]|[A-Z][a-z]|SD)")
_UNKNOWN_UNIT = re.compile(rf"[ _]in[ _]([a-z]{{3,}}[a-z/]*)$|[ _]([a-z]+/(?:s|h|hr|minute|sec|day)|{OTHER_UNITS})$")
_SCALED = re.compile(r"[ _]([x×*] ?100?)$")
_BRACKETS = re.compile(r"[(\[{]([^(\[{]*?)[)\]}]")
_HEIGHT = re.compile(r"(?<![\d.])(\d+(?:[.,]\d+)?)[ _]?(m(?:et(?:re|er)s?)?|ft|feet)(?![a-z/])")
_AVERAGING = re.compile(r"\d+[ _-]?(?:min(?:ute)?s?|h(?:ou)?r?s?)(?![a-z])")
_LAST_UNIT = re.compile(rf"(?<=[ _,:/-])(?:in )?(?:(0[.,]1) ?)?({'|'.join(SPELLINGS.values())})[ _]*$")

# Standard names, which hold words that would otherwise rule a column out.
_WHOLE_SEA = re.compile(
    r"(?:combined )?(?:wind ?waves?|wind ?sea|\bsea|\bwind) (?:and|plus) swell(?: waves)?|(?<=spectral density )maximum"
    r"|highest (?:1 3|(?:one )?third)|(?<=peak )of the spectrum"
)
_OTHER_PART = (
    r"max(imum)?|min(imum)?|hmax|std|stde?v|stdv|sdev|sd|sigma|dev|deviation|variance(?! spectral)|gusts?|swell"
    r"|wind ?(sea|waves?)|partition|spread(ing)?|limit|threshold|current|neutral|maxim\w+|highest|peak wind"
    r"|[nsew]{1,2}(std|max|min)|precipitation"
)
_OTHER_THING = re.compile(
    rf"\b({_OTHER_PART}|var|qc|flags?|quality|err(or)?|bias|count|uncertainty|ww|sw [12]|stokes|stress|shear|chill"
    r"|turbulence|ti|dispersion|vertical|zero|rms|water|ice|sea$)\b"
)
# Copernicus Marine's data mode and NDBC's swell height, which only their capitals tell from a unit and from ERA5.
_OTHER_CODE = re.compile(r"[A-Z0-9]+_DM\b|SwH\b")
_BARE_HEIGHT = re.compile(
    r"(?:speed|sp|spd|velocity|dir|direction|wind|\b(?:ws|wd|ff|si|[uvwd])) ([1-9]\d\d?)\b|^(\d+) [uv]$"
)
_TOWARDS = re.compile(
    r"\btowards?\b(?! north)|\bto (direction|which)|\b(going|coming|blowing|travell?ing|propagating) to\b"
    r"|(directions?|dir) (is |are )?to$|oceanographic convention|^oceanographic$"
)
_FROM = re.compile(r"\bfrom (direction|which)|\b(com(ing|es?)|blow(ing|s)?) from|(directions?|dir) (is |are )?from$")
_WIND = r"(?:wind|wnd)"
_WAVE = r"waves? ?"
_DIRECTION = r"(?:from ?|to ?)?dir(?:ection)?"
_FREQUENCY = r"f ?p|f ?peak|peak ?freq(?:uency)?|frequency at variance|piekfrequentie"

# The first pattern that fits decides. A column of rank 1 is used only if the file has none of rank 0.
_PATTERNS = (
    (q.WIND_EAST, 0, rf"eastward ?{_WIND}|{_WIND} ?(?:u|east)|u ?(?:{_WIND}|comp\w*)|x windv?|ugrd|\d+ u"),
    (q.WIND_NORTH, 0, rf"northward ?{_WIND}|{_WIND} ?(?:v|north)|v ?(?:{_WIND}|comp\w*)|y windv?|vgrd|\d+ v|^v \d+$"),
    (
        q.WIND_DIRECTION,
        0,
        rf"{_WIND} ?{_DIRECTION}|wd|w ?dir|dwi|windrichtung|windrichting|windrtg|vindretning|^d \d+$",
    ),
    (q.WAVE_DIRECTION, 1, r"dir ?t?p|^pdir$"),
    (q.WAVE_DIRECTION, 1, rf"peak ?(?:{_WAVE})?{_DIRECTION}|{_WAVE}peak ?{_DIRECTION}|{_DIRECTION} at|dp|pwd|vped"),
    (q.WAVE_DIRECTION, 0, rf"{_WAVE}(?:mean ?)?{_DIRECTION}|mwd|vmdr|mdir|dir ?m|thq|th 0|wellenrichtung|golfrichting"),
    (
        q.PEAK_PERIOD,
        0,
        rf"t ?p|t ?peak|dpd|pwp|pp 1 d|vtpk|(?:peak|dominant) ?(?:spectral ?|{_WAVE})?(?:period|per|wpd)"
        r"|period (?:peak|at variance)|peakperiode|piekperiode",
    ),
    (q.PEAK_PERIOD, 1, r"rtpeak|tpsmoo"),
    (q.PEAK_PERIOD, 2, _FREQUENCY),
    (q.WAVE_HEIGHT, 1, r"vavh|h 1 3|vwh"),
    (
        q.WAVE_HEIGHT,
        0,
        rf"h ?s|h ?m 0|hmo|h ?sig|swh|wvht|vhm 0|vcar|htsgw\w*|sig(?:n|nificant)? ?(?:{_WAVE})?(?:height|hgt|ht)"
        rf"|(?<!mean ){_WAVE}(?:height|hgt|ht)|^waves?$|wellenh(?:ö|oe|o)he|golfhoogte|bølgehø[jy]de"
        r"|hauteur (?:significative|des vagues)",
    ),
    (
        q.WIND_SPEED,
        0,
        rf"{_WIND} ?(?:mean ?|avg ?)?(?:speed|spd|sp|vel(?:ocity)?)|ws|w ?spd?|ff|^(?:si|spd|speed) \d+|^u \d+$"
        rf"|^(?:mean |avg |hub )?{_WIND}(?: \d+| mean| avg)?$|windgeschwindigkeit|windsnelheid|vindhastighe[dt]"
        r"|vitesse du vent|windshd",
    ),
    (q.WIND_SPEED, 1, r"^w [1-9]\d\d?$"),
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
    """What stands in the place of a unit, and is not known."""
    remark: str = ""
    """Words in brackets that are not understood, but do not look like a unit."""
    height_m: float | None = None
    towards: bool = False
    """A direction that is the one in which it goes, not the one from which it comes."""
    may_be_east: bool = False
    """U10 is the wind speed, unless there is a V10."""
    ruled_out: bool = False
    codes: tuple[float, ...] | None = None
    """In a known format, its codes for a missing value besides the nines that no weather reaches."""


@functools.lru_cache(maxsize=10_000)
def meaning_of(name: str) -> Meaning:
    """Read a column's name."""
    spaced = _JOINS.sub(" ", _BOOM.sub(" ", re.sub(r"/min\b", "/minute", name[:300])))
    text = _AVERAGING.sub(" ", COMMENT.sub("", spaced).lower().replace("⁻¹", "-1")).strip(" #%")
    outside = _words(_BRACKETS.sub(" ", text))
    if part := next((part for part, names in _PARTS.items() if re.fullmatch(rf"({names})( utc| gmt)?", outside)), None):
        return Meaning(part)
    text, height_m = take_height(text)
    text, unit, factor, asides = _take_unit(text)
    words = _WHOLE_SEA.sub("", _words(text))
    all_words = " ".join([*(_WHOLE_SEA.sub("", _words(aside)) for aside in asides), words])
    kind, rank = _kind(words, unit, height_m)
    if kind is None and not _TIME.search(outside):
        kind, rank = next((found for aside in asides if (found := _quantity(_words(aside)))[0]), (None, 0))
    if kind in (q.WIND_SPEED, q.WIND_DIRECTION, q.WIND_EAST, q.WIND_NORTH) and height_m is None:
        number = _BARE_HEIGHT.search(words)
        height_m = float(number[1] or number[2]) if number and int(number[1] or number[2]) <= 300 else None
    is_peak = kind in (q.WAVE_HEIGHT, q.WIND_SPEED) and "peak" in all_words.split()
    ruled_out = bool(is_peak or _OTHER_THING.search(all_words) or _OTHER_CODE.match(name))
    return Meaning(
        (None if ruled_out else kind) or ("time" if _TIME.search(outside) else None),
        rank - bool(kind != q.WIND_SPEED and re.search(r"\b(total|combined)\b", all_words)),
        unit or (q.HERTZ if re.search(rf"\b({_FREQUENCY})\b", words) else None),
        factor,
        *not_understood([aside for aside in asides if not _quantity(_words(aside))[0]], name, has_unit=bool(unit)),
        height_m,
        towards=bool(_TOWARDS.search(" ".join([words, *asides])) or "oceanographic" in asides),
        may_be_east=bool(re.fullmatch(r"u \d+", words)),
        ruled_out=ruled_out,
    )


def names_a_part(text: str) -> bool:
    """Whether a description is surely not that of the whole sea or of a mean, but of swell, a gust or the like."""
    words = _WHOLE_SEA.sub("", _words(_AVERAGING.sub(" ", text.lower())))
    return bool(re.search(rf"\b({_OTHER_PART})\b", words)) and not re.search(
        r"\b(total|combined)\b(?! swell| pre)", words
    )


def says_towards(text: str) -> bool | None:
    """Whether a description says that a direction is the one in which it goes, or None if it does not say."""
    words = _words(text.lower())
    towards, origin = bool(_TOWARDS.search(words)), bool(_FROM.search(words))
    return towards if towards != origin else None


def _kind(words: str, unit: str | None, height_m: float | None) -> tuple[str | None, int]:
    # Vortex calls the wind's speed and direction M and D, and a mast leaves out the word wind.
    of_a_mast = height_m and "depth" not in words
    if (words, unit) == ("m", "m/s") or (of_a_mast and re.match(r"spd|speed|(ch \d+ )?anem\b", words)):
        return q.WIND_SPEED, 0
    if (words, unit) == ("d", "deg") or (of_a_mast and re.match(r"(dir(ection)?|(ch \d+ )?vane)\b", words)):
        return q.WIND_DIRECTION, 0
    return _quantity(words)


def _words(text: str) -> str:
    return " ".join(re.findall(r"[^\W\d_]+|\d+", text))


def _quantity(words: str) -> tuple[str | None, int]:
    return next(((kind, rank) for kind, rank, names in _PATTERNS if re.search(rf"\b(?:{names})\b", words)), (None, 0))


def take_height(text: str) -> tuple[str, float | None]:
    """Text in lower case without the first height in it, and that height in metres."""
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
            elif named := unit_among_remarks(piece):
                unit, factor = named, 1.0
                asides.append(piece.strip())
            elif piece.strip().strip("-"):
                asides.append(piece.strip())
    text = _BRACKETS.sub(" ", text).strip()
    # In "h_s" the s is no unit.
    if (last := _LAST_UNIT.search(text)) and len(text[: last.start()].strip(" _")) > (last[2] == "s"):
        text = text[: last.start()]
        unit, factor = (unit, factor) if unit else (unit_named(last[2]), 0.1 if last[1] else 1.0)
    elif unit is None and (inner := next(iter(units_in(text)), None)):
        unit = inner
    elif unit is None and (unknown := _UNKNOWN_UNIT.search(text)):
        asides.append(unknown[1] or unknown[2])
    return text, unit, factor, [*asides, *_SCALED.findall(text)]
