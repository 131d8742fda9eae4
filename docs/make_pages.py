"""Write keys.md and the index in metrics.md from the schema and the models: python docs/make_pages.py"""

import functools
import re
import warnings
from collections.abc import Iterator
from pathlib import Path

from omjax import Notice, Scenario, load
from omjax.analysis.metric_kinds import SHARES, STATISTICS
from omjax.checking import PLANNERS
from omjax.engine.runners import metric_names
from omjax.models import case_of, farm_models, model_named
from omjax.models.reads import is_input
from omjax.registry import BUILT_IN
from omjax.report.labels import metric_unit
from omjax.scenario.marine import Marine
from omjax.scenario.schedule import Schedule
from omjax.scenario.section import Section

KEYS, METRICS = (Path(__file__).with_name(name) for name in ("keys.md", "metrics.md"))
_INDEX = "## Index\n\n<!-- From here on, written by docs/make_pages.py from the models. -->\n\n"
OWN_EXAMPLES = {"operations": "opera", "condition-monitoring": "drive-train", "blade-inspection": "blades"}
INTRODUCTION = """\
# Scenario keys

<!-- Written by docs/make_pages.py from the schema and the models. -->

Every key with a range is a number that can be set, swept and tuned by its path. [Scenario files](scenarios.md)
describes the format.

"Read by" names the [models](models.md) and planning commands that read a key. Some read it only where it applies, such
as `mobilisation_h` for a vessel on request. [`omjax check`](scenarios.md#unused-keys) shows what each reads of your
own scenario.
"""


def readers_of(pattern: str) -> str:
    """The models and planners that read a key, in some scenario."""
    declared = {name: model_named(name).reads for name in BUILT_IN} | {name: one[1] for name, one in PLANNERS.items()}
    readers = [name for name, reads in declared.items() if reads.ways_of(tuple(pattern.split(".")))]
    others = [name for name in readers if name not in farm_models()]
    missing = [name for name in farm_models() if name not in readers]
    if len(missing) < 2:
        readers = [f"farm models but {missing[0]}" if missing else "farm models", *others]
    return ", ".join(readers) or "none"


def _tables(kind: type[Section], path: str, heading: str = "") -> Iterator[str]:
    rows = ["| Key | Default | Range | Meaning | Read by |", "| --- | --- | --- | --- | --- |"]
    pattern = re.sub(r"{(\w+).*?}", r"\1", path).replace("NAME", "*")
    is_work = kind is not Marine and issubclass(kind, Marine)
    for key, field in kind.model_fields.items():
        if not kind._section_type(key) and not (is_work and key in Marine.model_fields):
            default = "required" if field.is_required() else _shown(field.default)
            default += ", unless the farm gives it" * (field.is_required() and ", or else " in str(field.description))
            readers = readers_of(f"{pattern}.{key}") if is_input(kind, key) else ""
            rows.append(f"| `{key}` | {default} | {kind._number_range(key) or ''} | {field.description} | {readers} |")
    summary = " ".join((kind.__doc__ or "").split())
    summary += " It has the [keys of an operation](#any-operation) too." * is_work
    yield f"\n## {heading or f'`{path}`'}\n\n" + (f"{summary}\n\n" if path else "")
    yield "\n".join(rows) + "\n"
    inners = {key: inner for key in kind.model_fields if (inner := kind._section_type(key))}
    if kind is Schedule:
        yield "\n`forecast` is [a forecast](schedule.md#forecasts), with the keys of [`site.weather`](#siteweather).\n"
        del inners["forecast"]
    for inner in dict.fromkeys(inners.values()):
        keys = [key for key, other in inners.items() if other is inner]
        key = keys[0] if len(keys) == 1 else f"{{{', '.join(keys)}}}"
        yield from _tables(inner, f"{path}.{key}{'.NAME' if kind._holds_names(keys[0]) else ''}".lstrip("."))


def _shown(default: object) -> str:
    if default in (None, "", ()):
        return ""
    return f"{default:g}" if isinstance(default, float) else str(default).lower()


def keys_page() -> str:
    """The text of the page."""
    return INTRODUCTION + "".join(
        [*_tables(Scenario, "", "Top level"), *_tables(Marine, "failures.NAME", "Any operation")]
    )


@functools.cache
def metrics_of(model: str) -> list[str]:
    """Those of a scenario that has all that the model can report on."""
    scenario = load(OWN_EXAMPLES.get(model, "owez"))
    scenario = scenario if model in OWN_EXAMPLES else scenario.replace({"vessels.boat.power_kw": 1000})
    with warnings.catch_warnings(action="ignore", category=Notice):
        return metric_names(case_of(scenario, model, "north-sea"))


def metrics_page() -> str:
    """The page as it is, with a new index. A group of metrics has one row."""
    models: dict[str, dict[str, None]] = {}
    for model in BUILT_IN:
        for name in metrics_of(model):
            models.setdefault(name.partition(".")[0] + ".*" * ("." in name), {})[model] = None
    rows = ["| Metric | Unit | Models |", "| --- | --- | --- |"]
    for name, givers in sorted(models.items()):
        group = name.removesuffix(".*")
        unit = (
            "that of the metric" if group in STATISTICS else "share" if group in SHARES else metric_unit(group, "money")
        )
        rows.append(f"| `{name}` | {unit} | {'all farm models' if [*givers] == farm_models() else ', '.join(givers)} |")
    return METRICS.read_text(encoding="utf-8").partition(_INDEX)[0].rstrip() + f"\n\n{_INDEX}" + "\n".join(rows) + "\n"


if __name__ == "__main__":
    KEYS.write_text(keys_page(), encoding="utf-8")
    METRICS.write_text(metrics_page(), encoding="utf-8")
