"""Factors on a failure rate, by the month of the year and by the age of the farm."""

from collections.abc import Mapping
from typing import Annotated, Any

from pydantic import PlainSerializer, PlainValidator

from omjax.errors import quoted
from omjax.scenario.section import Range
from omjax_kernels.access.days import MONTH_DAYS

_FACTOR, _AGE, _MONTH = Range(high=1000), Range(high=199, whole=True), Range(1, 12, whole=True)
_MONTHS = "january february march april may june july august september october november december".split()  # noqa: SIM905

Steps = tuple[tuple[int, float], ...]


def _check_months(value: object) -> tuple[float, ...]:
    """Twelve factors, or some months with theirs."""
    if isinstance(value, Mapping):
        given = {_month(month): factor for month, factor in value.items()}
        if len(given) < len(value):
            raise ValueError("a month is given twice. Keep one.")
        value = [given.get(month, 1.0) for month in range(1, 13)]
    if not isinstance(value, list | tuple) or len(value) != 12:
        found = f", but found {len(value)}" if isinstance(value, list | tuple) else ""
        raise ValueError(
            f"expected a list of twelve factors from January, or months with theirs, as {{1: 1.5}}{found}."
        )
    return tuple(map(_FACTOR.check, value))


def _month(given: object) -> int:
    if not (text := str(given).strip().lower()).isalpha():
        return int(_MONTH.check(given))
    if month := next((n for n, name in enumerate(_MONTHS, 1) if len(text) > 2 and name.startswith(text)), None):
        return month
    raise ValueError(f"there is no month {quoted(given)}. Give its number, or its name in English.")


def _check_ages(value: object) -> Steps:
    """Ages in years with the factor that holds from each, or a factor for each year."""
    if isinstance(value, list | tuple):
        value = dict(enumerate(value))
    if not isinstance(value, Mapping) or not value:
        raise ValueError("expected ages in years, each with the factor from then on, as {0: 1.5, 2: 1, 20: 1.3}.")
    steps = {int(_AGE.check(age)): _FACTOR.check(factor) for age, factor in value.items()}
    if len(steps) < len(value):
        raise ValueError("an age is given twice. Keep one.")
    if 0 not in steps:
        raise ValueError(f"the farm is new at age 0, and the first age here is {min(steps)}. Add the factor from 0.")
    return tuple(sorted(steps.items()))


ByMonth = Annotated[tuple[float, ...], PlainValidator(_check_months), PlainSerializer(list)]
ByAge = Annotated[Steps, PlainValidator(_check_ages), PlainSerializer(dict)]


def mean_factor(by_month: tuple[float, ...] | None, by_age: Steps | None, life_years: Any) -> Any:
    """Over a life, which may be a tracer."""
    mean = sum(days * factor for days, factor in zip(MONTH_DAYS, by_month, strict=True)) / 365 if by_month else 1.0
    if not by_age:
        return mean
    rises = ((age, factor - before) for (age, factor), (_, before) in zip(by_age, ((0, 0.0), *by_age), strict=False))
    return mean * sum(rise * (life_years - age) * (life_years > age) for age, rise in rises) / life_years
