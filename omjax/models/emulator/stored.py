"""An emulator's file: JSON, with a format and a checksum. Reading it runs no code."""

import hashlib
import itertools
import json
from dataclasses import dataclass
from pathlib import Path
from typing import Any

import numpy as np
from pydantic import TypeAdapter, ValidationError

from omjax._version import __version__
from omjax.errors import InputError
from omjax.files.atomic import replacing
from omjax.files.text import decode, read_bytes
from omjax.models.emulator.form import KNOTS, MAIN, Form
from omjax.models.emulator.model import Networks
from omjax.models.emulator.origin import Origin
from omjax_kernels.maths.networks import Network

FORMAT = 1
_KIND = "omjax emulator"
_LIMIT_MB = 200


@dataclass(frozen=True)
class Error:
    """How far one metric is from the simulation's true mean, on nine designs in ten."""

    mean: float
    """Of the metric itself."""
    relative: bool
    """Whether the rest are shares of the metric, and not in its unit."""
    error: float
    error_all: float
    noise: float
    """The standard deviation of one history."""


@dataclass(frozen=True)
class Accuracy:
    """What the check on fresh designs found."""

    errors: dict[str, Error]
    above: float
    """The availability above which `error` holds. `error_all` is of all designs."""
    tolerance: dict[str, float]
    points: dict[str, list[tuple[float, float, float]]]
    """For a plot: each design's simulated mean, its standard error, and the emulator's value."""
    designs: int
    """Those that it was trained on."""
    histories: int
    """All that were simulated, the check's too."""


@dataclass(frozen=True)
class _Layers:
    curves: list[list[float]]
    weights: list[list[list[list[float]]]]
    biases: list[list[list[float]]]
    trend: list[list[float]]
    scale: list[float]


@dataclass(frozen=True)
class _Content:
    origin: Origin
    accuracy: Accuracy
    form: Form
    networks: list[_Layers]


def content_of(origin: Origin, accuracy: Accuracy, form: Form, networks: Networks) -> dict[str, Any]:
    """All of it as plain data."""
    layers = [_Layers(*map(_listed, network)) for network in networks]
    plain: dict[str, Any] = TypeAdapter(_Content).dump_python(_Content(origin, accuracy, form, layers), mode="json")
    return plain


def checksum(content: Any) -> str:
    """Of the data and not of its text, so that line ends and indents may change."""
    return hashlib.sha256(json.dumps(content, sort_keys=True).encode()).hexdigest()


def write(path: Path, content: dict[str, Any]) -> None:
    """The file is whole or absent."""
    head = {"kind": _KIND, "format": FORMAT, "version": __version__, "checksum": checksum(content)}
    with replacing(path) as partial:
        partial.write_text(json.dumps(head | {"content": content}, separators=(",", ":")) + "\n", encoding="utf-8")


def read(path: Path) -> tuple[Origin, Accuracy, Form, Networks]:
    """What `write` was given, or an error that says what is wrong with the file."""
    data, head = read_bytes(path, _LIMIT_MB), None
    try:
        head = json.loads(decode(data, str(path)))
    except (ValueError, RecursionError):
        if _KIND.encode() in data[:200]:
            raise _damaged(path, "it is cut short, or is no longer JSON") from None
    if not isinstance(head, dict) or head.get("kind") != _KIND:
        raise InputError(f"{path}: this is not an emulator. Make one with `omjax emulate`.")
    if type(head.get("format")) is int and head["format"] > FORMAT:
        raise InputError(f"{path}: this emulator has format {head['format']}, and this omjax reads {FORMAT}. Upgrade.")
    if head.get("format") != FORMAT or checksum(head.get("content")) != head.get("checksum"):
        raise _damaged(path, "its content does not match its checksum")
    try:
        content = TypeAdapter(_Content).validate_python(head["content"])
        networks = tuple(map(_network, content.networks))
        _check(content, networks)
    except ValidationError as error:
        raise _damaged(path, f"{'.'.join(map(str, error.errors()[0]['loc']))} is missing or wrong") from None
    except ValueError:
        raise _damaged(path, "its networks do not fit its inputs and metrics") from None
    return content.origin, content.accuracy, content.form, networks


def _damaged(path: Path, why: str) -> InputError:
    return InputError(f"{path}: this emulator is damaged: {why}. Copy it again, or train another.")


def _listed(values: Any) -> Any:
    """Single precision, with no more digits than that has."""
    if isinstance(values, tuple):
        return [_listed(each) for each in values]
    return np.asarray(values, np.float32).astype(str).astype(float).tolist()


def _network(layers: _Layers) -> Network:
    weights, biases = (tuple(np.array(each, np.float32) for each in kind) for kind in (layers.weights, layers.biases))
    curves, trend, scale = (np.array(each, np.float32) for each in (layers.curves, layers.trend, layers.scale))
    return Network(curves, weights, biases, trend, scale)


def _check(content: _Content, networks: Networks) -> None:
    form = content.form
    inputs, names = len(form.inputs) + len(form.voyages), {*form.metrics, *MAIN}
    fits = tuple(one.name for one in form.main) == MAIN and set(form.metrics) == set(content.accuracy.errors)
    fits &= all(one.parts and names >= dict(one.parts + one.total).keys() for one in form.sums)
    for outputs, network in zip(filter(None, form.learned), networks, strict=True):
        sizes, members = [2 * inputs, *(bias.shape[-1] for bias in network.biases)], {len(b) for b in network.biases}
        shapes = [(*members, *pair) for pair in itertools.pairwise(sizes)]
        fits &= [weight.shape for weight in network.weights] == shapes and sizes[-1] == len(outputs)
        ends = (inputs, KNOTS), (inputs + 1, len(outputs)), (len(outputs),)
        fits &= (network.curves.shape, network.trend.shape, network.scale.shape) == ends
    if not fits:
        raise ValueError
