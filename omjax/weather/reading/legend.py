"""What the lines above a table say of its columns: their quantities, units, heights and senses of direction.

A column's own name counts first, then a line that starts with that name, and then what is said of all wind or waves.
"""

import dataclasses
import re
from collections.abc import Sequence

from omjax.files.headers import COMMENT
from omjax.files.units import SPELLINGS, unit_named
from omjax.weather import quantities as q
from omjax.weather.reading.names import Meaning, meaning_of, names_a_part, says_towards, take_height
from omjax.weather.reading.sheet import Sheet

_LONGEST_LINE = 1000
_UNIT = rf"(?<![\w/.])(?<!\d )(?:(0[.,]0?1) ?)?({'|'.join(SPELLINGS.values())})(?![\w/])"
_STATED = r"(?:\b(?:in|units?|is|are)\b|[(\[:=]) *"
_CLAUSE_END = re.compile(r"[;|]|(?<!\d),|,(?!\d)|\.(?: |$)|\band\b(?= (?:the )?(?:wind|wave|current|hs\b))")
_OF_SOMETHING_ELSE = re.compile(r"depth|farm|temperature|pressure|convert|original|multipl|divid|accuracy|resolution")
_WIND = r"\bwinds?\b|windspeed|anemometer|\bws\b|\bwspd\b|^\W*(all )?speeds?\b"
_SUBJECTS = {
    q.WAVE_HEIGHT: r"\bwaves?\b|waveheight|\bh(s|m0|sig)\b",
    **dict.fromkeys((q.WIND_SPEED, q.WIND_EAST, q.WIND_NORTH), _WIND),
    q.WAVE_DIRECTION: r"\bwaves?\b|^(?!.*\bwinds?\b).*direction",
    q.WIND_DIRECTION: r"\bwinds?\b|^(?!.*\bwaves?\b).*direction",
}
_OF_A_SENSOR = re.compile(rf"({_WIND}|sensor|measurement|reference)[^\d]*(\bat\b|height|elevation|level|[@(:=])")
_DEFINITION = re.compile(r"(?!and |with )\D*(height|speed|period|direction|gust|deviation)")
_FORMER_UNIT = re.compile(rf"(?i)\b(converted from|originally in) +({'|'.join(SPELLINGS.values())})(?![\w/])( to)?")
_PARTS_OF_THE_SEA = re.compile(r"total|combined|wind[ _]?(?:sea|waves?)|swell")


def with_legend(sheet: Sheet, lines: Sequence[str]) -> Sheet:
    """The sheet with the meanings that the lines add."""
    lines = [_without_former_units(COMMENT.sub("", line[:_LONGEST_LINE])).strip() for line in lines]
    entries, general = _entries(lines, sheet)
    clauses = [clause for line in general for clause in _clauses(line)]
    given, senses = dict(sheet.given), set(sheet.senses)
    for column in sheet.cells.columns if lines else ():
        meaning, pieces = sheet.meaning(column), entries.get(column, [])
        meaning = _with_kind(meaning, pieces)
        about = [c for c in clauses if re.search(rf"{_SUBJECTS.get(str(meaning.kind), '$^')}|^\W*units?\W+\S+$", c)]
        if not meaning.unit and (meaning.kind in q.QUANTITIES or pieces):
            meaning = _with_unit(meaning, pieces, about)
        if str(meaning.kind).startswith("wind") and meaning.height_m is None:
            meaning = meaning._replace(height_m=_height(pieces) or _height_of_all(clauses))
        if meaning.kind in q.DIRECTIONS or meaning.kind is None:
            for texts in ([sheet.label(column)], pieces, about):
                if len(said := set(map(says_towards, texts)) - {None}) == 1:
                    meaning = meaning._replace(towards=meaning.towards or True in said)
                    senses.add(column)
                    break
        if meaning != sheet.meaning(column):
            given[column] = meaning
    given |= _parts_of_the_sea(sheet, lines)
    return dataclasses.replace(sheet, given=given, senses=frozenset(senses), about=" ".join(lines))


def _without_former_units(line: str) -> str:
    return _FORMER_UNIT.sub("in", line).replace("converted to", "in")


def _entries(lines: Sequence[str], sheet: Sheet) -> tuple[dict[str, list[str]], list[str]]:
    """The pieces of what is said of each column under its name, and the other lines."""
    by_name = {column.lower(): column for column in sheet.cells.columns} | {c: c for c in sheet.cells.columns}
    names = "|".join(map(re.escape, sorted(sheet.cells.columns, key=len, reverse=True)))
    entry = re.compile(rf"(?i)(?:col(?:umn)?\W*\d+\W+)?\W?({names})\W?(?:\s*[=:;,|]|\s-\s|\s+(?![\s=:]))\s*(.+)")
    next_entry = re.compile(r"[,;] *(?=[^\W\d]\w* ?[=:])(?![^(]*\))")
    entries: dict[str, list[str]] = {}
    general = []
    for line in (part for whole in lines for part in next_entry.split(whole)):
        found = entry.fullmatch(line)
        column = found and (by_name.get(found[1]) or by_name.get(found[1].lower()))
        if found and column:
            fields = (re.split(r"(?=,)(?!,\d)", field) for field in re.split(r"[;|]", found[2].lower()))
            pieces = ("".join(part for part in parts if not _OF_SOMETHING_ELSE.search(part)) for parts in fields)
            entries.setdefault(column, []).extend(map(str.strip, pieces))
        if not column or " " in column or column.lower() in ("wind", "wave", "waves"):
            general.append(line.lower())
    return entries, general


def _clauses(line: str) -> list[str]:
    both = re.sub(r"\b(wind|wave)s? and (wind|wave)s? (?=dir)", "wave wind ", line)
    clauses = (clause.strip() for clause in _CLAUSE_END.split(both))
    return [clause for clause in clauses if not _OF_SOMETHING_ELSE.search(clause) and not names_a_part(clause)]


def _with_kind(meaning: Meaning, pieces: list[str]) -> Meaning:
    """A description names the quantity where the name does not, and can say that it is only swell or a gust."""
    start = re.split(r"[(\[,.]", pieces[0])[0] if pieces else ""
    if meaning.kind in q.QUANTITIES and names_a_part(start) and _DEFINITION.match(start):
        return meaning._replace(kind=None, ruled_out=True)
    if (meaning.kind is None and not meaning.ruled_out) or meaning.kind in ("day", "hour"):
        described = meaning_of(start)
        if described.kind in q.QUANTITIES:
            return meaning._replace(kind=described.kind, rank=described.rank + 1, unit=meaning.unit or described.unit)
    return meaning


def _with_unit(meaning: Meaning, pieces: list[str], clauses: list[str]) -> Meaning:
    quantity = q.QUANTITIES.get(str(meaning.kind))
    for texts, before in ((pieces, ""), (clauses, _STATED)):
        matches = [match for text in texts for match in re.findall(before + _UNIT, text)]
        found = {(unit_named(unit), float((factor or "1").replace(",", "."))) for factor, unit in matches}
        fitting = {(unit, factor) for unit, factor in found if not quantity or unit in quantity.units}
        if len(fitting) == 1:
            ((unit, factor),) = fitting
            return meaning._replace(unit=unit, factor=factor, strange="", remark="")
        if not fitting and (strange := _strange_unit(meaning, texts, is_own=not before)):
            return meaning._replace(strange=strange)
    return meaning


def _strange_unit(meaning: Meaning, texts: list[str], is_own: bool) -> str:
    """A unit that is stated in so many words, or in the last field of a column's line, and is not known."""
    stated = [found for text in texts for found in re.findall(r"(?:[(\[]in|\bunits? ?[:=]) *([^)\],]+)", text)]
    stated += [found for text in texts for found in re.findall(r"(?:[(\[]|\bin )([a-z]+/[a-z]+)\b", text)]
    stated += texts[-1:] if is_own and len(texts) > 2 and len(texts[-1].split()) <= 2 else []
    if meaning.kind == q.WIND_SPEED and any(re.search(r"\b(beaufort|bft)\b", text) for text in texts):
        return "beaufort"
    return next(filter(None, (meaning_of(f"x ({text})").strange for text in stated if text != "si")), "")


def _height(texts: Sequence[str]) -> float | None:
    """The one height that the texts name."""
    heights = set()
    for text in texts:
        while (found := take_height(text))[1]:
            text = found[0]
            heights.add(found[1])
    return heights.pop() if len(heights) == 1 else None


def _height_of_all(clauses: Sequence[str]) -> float | None:
    """That of the wind or its sensor, or else of the hub, to which Vortex carries it."""
    of_wind = [clause for clause in clauses if _OF_A_SENSOR.search(clause) and not re.search(r"wave|direction", clause)]
    hub = re.search(r"hub.?height\W*(\d+)", " ".join(clauses))
    return _height([clause for clause in of_wind if "hub" not in clause]) or (
        float(hub[1]) if hub else _height(of_wind)
    )


def _parts_of_the_sea(sheet: Sheet, lines: Sequence[str]) -> dict[str, Meaning]:
    """A name may come once under each heading of the line above, as in "Total sea, Wind sea, Swell"."""
    headings = _PARTS_OF_THE_SEA.findall(lines[-1].lower()) if lines else []
    parts = {}
    for column in sheet.cells.columns if {"total", "combined"} & set(headings) else ():
        repeats = [other for other in sheet.cells.columns if other.rstrip("'") == column]
        if len(repeats) == len(headings) > 1:
            for name, heading in zip(repeats, headings, strict=True):
                if heading not in ("total", "combined"):
                    parts[name] = sheet.meaning(name)._replace(kind=None, ruled_out=True)
    return parts
