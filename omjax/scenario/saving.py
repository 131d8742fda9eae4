"""Writing a scenario file that looks like the one it came from."""

import contextlib
import io
from collections.abc import Callable
from pathlib import Path
from typing import Any

from ruamel.yaml import YAML
from ruamel.yaml.comments import CommentedMap
from ruamel.yaml.error import YAMLError

from omjax.files.atomic import replacing
from omjax.scenario.document import Keys, Origin, parse
from omjax.scenario.paths import set_in_data
from omjax.scenario.schema import Farm
from omjax.scenario.weather_file import relative_to

_FILES = (("site", "weather"), ("schedule", "forecast"), ("finance", "price_by_hour"))


def write_scenario(
    path: Path, data: dict[str, Any], origin: Origin, gives_scenario: Callable[[dict[str, Any], Path], bool]
) -> None:
    """Write the original text with its changes, if that reads back right, and else the plain data."""
    data = _tidy(data)
    for section, key in _FILES:
        if file := (weather := data.get(section, {}).get(key, {})).get("file"):
            weather["file"] = relative_to(file, path.parent)
    text = _dump(data)
    # An alias can carry an edit to a second place, so the edited text has to prove itself.
    with contextlib.suppress(YAMLError, ValueError, TypeError, KeyError):
        edited = _edit(origin, data, path.parent)
        if gives_scenario(parse(edited, str(path)).data, path.parent):
            text = edited
    with replacing(path) as partial:
        partial.write_text(text, encoding="utf-8")


def plain_text(data: dict[str, Any]) -> str:
    """A scenario's data as YAML."""
    return _dump(_tidy(data))


def _edit(origin: Origin, data: dict[str, Any], folder: Path) -> str:
    document = YAML().load(origin.text)
    changed = set(origin.changed)
    moved = folder.resolve() != origin.folder.resolve()
    farm = document.get("farm") or {}
    tables: list[Keys] = [
        ("farm", "power_curve"),
        ("farm", "power_matrix"),
        ("farm", "layout"),
        ("finance", "price_by_year"),
    ]
    tables += [("farm", "types", name, "power_curve") for name in farm.get("types") or ()]
    changed |= {keys for keys in tables if moved and isinstance(_at(document, keys), str)}
    # The file keeps the name that it has for a key.
    for other, key in Farm._other_names.items():
        if {("farm", other), ("farm", key)} & changed:
            changed -= {("farm", other), ("farm", key)}
            farm[other if other in farm else key] = data["farm"][key]
    for section, key in _FILES:
        if weather := document.get(section, {}).get(key):
            if isinstance(weather, str):
                document[section][key] = {"file": weather}
            changed |= {(section, key, "file")} if moved and key in data.get(section, {}) else set()
    for keys in sorted(changed):
        set_in_data(document, ".".join(keys), _at(data, keys))
    return _dump(document)


def _at(data: Any, keys: Keys) -> Any:
    for key in keys:
        data = data.get(key) if isinstance(data, dict) else None
    return data


def _dump(data: Any) -> str:
    yaml, stream = YAML(), io.StringIO()
    yaml.width = 200
    yaml.dump(data, stream)
    return stream.getvalue()


def _tidy(value: Any, keys: Keys = ()) -> Any:
    """Whole numbers without a decimal point, as people write them, and a line for each row of a layout."""
    if isinstance(value, dict):
        tidied = {_tidy(key): _tidy(item, (*keys, key)) for key, item in value.items()}
        if keys[:-1] == ("farm", "layout"):
            (tidied := CommentedMap(tidied)).fa.set_flow_style()
        return tidied
    return int(value) if isinstance(value, float) and value.is_integer() else value
