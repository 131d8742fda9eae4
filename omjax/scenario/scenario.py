"""The scenario as a whole."""

import copy
import dataclasses
import re
from collections.abc import Mapping
from os import PathLike
from pathlib import Path
from typing import Any, Self

from pydantic import PrivateAttr

from omjax.errors import InputError, notify, quoted, suggestion
from omjax.scenario import paths, rules
from omjax.scenario.alternatives import Alternatives, changes_by_path
from omjax.scenario.contents import Contents
from omjax.scenario.distributions import Uncertain
from omjax.scenario.document import Keys, Origin, Problem
from omjax.scenario.inheriting import completed
from omjax.scenario.saving import write_scenario
from omjax.scenario.schema import Failure, Service
from omjax.scenario.section import Section
from omjax.scenario.stock_rules import follow_changes
from omjax.scenario.weather_file import WeatherFile
from omjax.scenario.work_tables import with_tables


class Scenario(Contents):
    """A farm, its site and the way it is maintained. Get one from `omjax.load`."""

    _origin: Origin = PrivateAttr(default_factory=Origin)

    def replace(self, changes: Mapping[str, Any]) -> Self:
        """A validated copy with new values by path. None removes a section, or resets a key."""
        if not hasattr(changes, "items"):
            raise InputError(f"expected {{path: value}}, but found a {type(changes).__name__}.")
        changes = {str(path): value for path, value in changes.items()}
        data = self._data_with(changes)
        changed = self._origin.changed | {tuple(path.split(".")) for path in changes} | {*self._lists_entered(changes)}
        scenario = self._from_data(data, dataclasses.replace(self._origin, changed=changed), Path(), [])
        if any(path.partition(".")[0] == "alternatives" for path in changes):
            scenario._check_alternatives()
        if any(path.partition(".")[0] == "uncertainty" for path in changes):
            scenario._check_uncertainty()
        for keys in (tuple(path.split(".")) for path, value in changes.items() if value is None):
            if len(keys) == 3 and keys[0] == "fleet" and self._takes(*keys) and scenario._takes(*keys):
                key = "rate_per_year" if keys[1] == "categories" else "max_count"
                raise InputError(f"{'.'.join(keys)}: this comes from the farm. To leave it out, set its {key} to 0.")
        self._note_dropped(changes)
        return scenario

    def alternative(self, name: str) -> Self:
        """The scenario with the changes of one of its `alternatives`, and without that list."""
        if name not in (self.alternatives or {}):
            raise InputError(f"there is no alternative {quoted(name)}. {suggestion(name, self.alternatives or {})}")
        try:
            return self.replace({"alternatives": None} | self._changes_of(name))
        except InputError as error:
            raise InputError(*(self._placed(name, problem) for problem in error.problems)) from None

    def save(self, path: str | PathLike[str]) -> None:
        """Write the scenario as YAML, keeping the comments of the file that it came from."""
        self._check_alternatives()
        self._check_uncertainty()
        write_scenario(Path(path), self._to_data(), self._origin, self._is_read_from)

    @property
    def _jobs(self) -> list[Failure | Service]:
        return [*self.failures.values(), *self.service.values()]

    @property
    def _planners(self) -> list[str]:
        """The planning commands that have a section here."""
        return [key for key in ("fleet", "schedule") if getattr(self, key)]

    @property
    def _is_only_for_planning(self) -> bool:
        return bool(self._planners) and self.crew is None and "model" not in self.model_fields_set

    @property
    def _runs_by(self) -> str:
        """Its model, or its planning command if it is only for that."""
        return self._planners[0] if self._is_only_for_planning else self.model

    @property
    def _weather_file(self) -> str | None:
        return self.site.weather.file if self.site and self.site.weather else None

    @property
    def _files(self) -> list[str]:
        """Those of its weather, its prices by the hour and its layout."""
        prices = self.finance.price_by_hour.file if self.finance and self.finance.price_by_hour else None
        layout = self.farm.layout.source if self.farm and self.farm.layout else None
        return list(filter(None, [self._weather_file, prices, layout]))

    def _with_weather(self, file: str | PathLike[str] | None) -> Self:
        """A copy with another weather file, or with none."""
        if self.site is None:
            if file is not None:
                notify("The scenario has no site, so the weather is not used.")
            return self
        return self.replace({"site.weather": (self.site.weather or WeatherFile()).with_file(file)})

    def _changes_of(self, name: str) -> dict[str, Any]:
        assert self.alternatives
        return changes_by_path(self, self.alternatives[name])

    def _placed(self, name: str, problem: str) -> str:
        """A problem of an alternative, at the line of the change that it is about."""
        path = re.sub(rf"^{re.escape(self._origin.name)}(:\d+)?  ", "", problem).partition(": ")
        keys = ("alternatives", name)
        line = self._origin.lines.get((*keys, path[0])) or self._origin.line(Problem((*keys, *path[0].split(".")), ""))
        return self._origin.describe(Problem(keys, "".join(path), line=line))

    def _check_alternatives(self) -> None:
        """They are tried when they are read, and then only when they are used: a change may not be meant for them."""
        problems: list[str] = []
        for name in self.alternatives or ():
            try:
                self.alternative(name)
            except InputError as error:
                problems += error.problems
        if problems:
            raise InputError(*problems)

    def _check_uncertainty(self) -> None:
        """Likewise, so that a section can be removed for a run that draws nothing."""
        known, problems = paths.parameters(self), []
        for path, distribution in (self.uncertainty or {}).items():
            try:
                if path not in known:
                    raise ValueError(paths.unknown_path(path, known).removeprefix(f"{path}: "))
                distribution.check(known[path].range)
            except ValueError as error:
                problems.append(Problem(("uncertainty", path), str(error)))
        if problems:
            raise self._origin.error(problems)

    def _data_with(self, changes: Mapping[str, Any]) -> dict[str, Any]:
        paths.check_distinct([path for path, value in changes.items() if value is not None])
        data, problems = self._to_data(), list[str]()
        if self.farm and self.farm.layout:
            data["farm"]["layout"] = self.farm.layout  # which knows its file, for messages
        for keys, names in self._lists_entered(changes).items():
            data[keys[0]][keys[1]] = {name: {} for name in names}
        for path, value in changes.items():
            try:
                self._check_path(path, value)
                paths.set_in_data(data, path, copy.deepcopy(value))
            except InputError as error:
                problems += error.problems
        if problems:
            raise InputError(*problems)
        follow_changes(data, changes, self.failures)
        return data

    def _lists_entered(self, changes: Mapping[str, Any]) -> dict[Keys, list[str]]:
        """The lists from the farm in which an entry is changed, with their names, as the others are to stay."""
        found = {tuple(path.split(".")[:2]) for path in changes if path.count(".") > 1} & self._taken.keys
        lists = {keys: getattr(getattr(self, keys[0]), keys[1]) for keys in found}
        return {keys: list(named) for keys, named in lists.items() if isinstance(named, dict)}

    def _note_dropped(self, changes: Mapping[str, Any]) -> None:
        """A section that is given whole loses its other keys, and a lost price would pass for a saving."""
        whole = {path: value for path, value in changes.items() if isinstance(value, Mapping)}
        for keys, section in paths.sections(self) if whole else ():
            if (path := ".".join(keys)) in whole and not isinstance(section, WeatherFile):
                before = [key for key, value in section if key in section.model_fields_set and value is not None]
                if dropped := [key for key in before if key not in whole[path] and f"{path}.{key}" not in changes]:
                    notify(f"{path} is replaced whole, and loses {', '.join(dropped)}. To keep them, set {path}.KEY.")

    def _check_path(self, path: str, value: Any) -> None:
        """Catch a misspelt name before it makes a new and empty vessel, or removes nothing."""
        node: Any = self
        keys = paths.OTHER_PATHS.get(path, path).split(".")
        for depth, key in enumerate(keys):
            known = node.__dict__ if isinstance(node, Section) else node
            if isinstance(node, Alternatives | Uncertain) and value is None:
                name = key if isinstance(node, Alternatives) else ".".join(keys[depth:])
                if name not in node:
                    raise InputError(f"{path}: there is no {quoted(name)} in {keys[0]}. {suggestion(name, node)}")
            if not isinstance(known, dict):
                return
            adds_one = isinstance(node, dict) and depth == len(keys) - 1 and value is not None
            if key not in known and not adds_one:
                among = f"in {'.'.join(keys[:depth])}" if depth else "at the top of a scenario"
                choices = known if depth else [*known, *paths.parameters(self)]
                raise InputError(f"{path}: there is no {quoted(key)} {among}. {suggestion(key, choices)}")
            node = known.get(key)

    def _to_data(self) -> dict[str, Any]:
        data = self.model_dump(exclude_unset=True, exclude_none=True)
        for section, key, name in (keys for keys in self._taken.keys if len(keys) == 3):
            data[section].get(key, {}).pop(name, None)
        return data

    def _is_read_from(self, data: dict[str, Any], folder: Path) -> bool:
        other, problems = completed(type(self), with_tables(data, folder).data, folder)
        return not problems and other == self

    @classmethod
    def _from_data(cls, data: dict[str, Any], origin: Origin, folder: Path, found: list[Problem]) -> Self:
        data, rows, repeated = with_tables(data, folder)
        origin = dataclasses.replace(origin, rows=origin.rows | rows)
        scenario, problems = completed(cls, data, folder)
        if problems := [*found, *repeated, *problems, *rules.problems(scenario)]:
            raise origin.error(problems)
        scenario._origin = origin
        return scenario
