"""Keys that hold a list: of names, or of turbines by number."""

import re
from typing import Annotated

from pydantic import PlainSerializer, PlainValidator

from omjax.errors import quoted
from omjax.scenario.section import Range

TURBINE = Range(1, 5000, whole=True)


def check_names(value: object) -> tuple[str, ...]:
    """A list, or one text with commas. Each name is kept once."""
    items = value.split(",") if isinstance(value, str) else value
    if not isinstance(items, list | tuple) or not all(isinstance(item, str | int) for item in items):
        raise ValueError("expected a list, as [first, second].")
    return tuple(dict.fromkeys(name for item in items if (name := str(item).strip())))


def check_turbines(value: object) -> tuple[int, ...]:
    """Numbers and ranges, as `[1-5, 9]`."""
    numbers: set[int] = set()
    for item in check_names([value] if isinstance(value, int) else value):
        if not (match := re.fullmatch(r"(\d{1,9})(?: *[-–] *(\d{1,9}))?", item)):
            raise ValueError(f"expected the numbers of turbines, as [1-5, 9], but found {quoted(item)}.")
        first, last = (int(TURBINE.check(end)) for end in (match[1], match[2] or match[1]))
        if first > last:
            raise ValueError(f"{quoted(item)} runs backwards. Write {last}-{first}.")
        numbers.update(range(first, last + 1))
    return tuple(sorted(numbers))


Names = Annotated[tuple[str, ...], PlainValidator(check_names), PlainSerializer(list)]
Turbines = Annotated[tuple[int, ...], PlainValidator(check_turbines), PlainSerializer(list)]
