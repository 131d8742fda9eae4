"""The usual mix-ups in a call from Python, named before they fail deep inside."""

import functools
import inspect
from collections.abc import Callable, Mapping
from typing import ParamSpec, TypeVar

from omjax.errors import InputError
from omjax.scenario.scenario import Scenario

_BY_PATH = {"bounds": "(low, high)", "ranges": "(low, high)", "uncertain": "distribution", "vary": "values"}

_Arguments = ParamSpec("_Arguments")
_Result = TypeVar("_Result")


def takes_a_scenario(function: Callable[_Arguments, _Result]) -> Callable[_Arguments, _Result]:
    """Refuse a `scenario` that is none, and a list where values by path are wanted."""
    names = list(inspect.signature(function).parameters)

    @functools.wraps(function)
    def checked(*arguments: _Arguments.args, **options: _Arguments.kwargs) -> _Result:
        for name, value in (*zip(names, arguments, strict=False), *options.items()):
            found = f"but found a {type(value).__name__}"
            if name == "scenario" and not isinstance(value, Scenario):
                raise InputError(f'scenario: expected a Scenario, {found}. Get one from omjax.load("farm.yaml").')
            if name in _BY_PATH and not isinstance(value, Mapping | None):
                raise InputError(f"{name}: expected {{path: {_BY_PATH[name]}}}, {found}.")
        return function(*arguments, **options)

    return checked
