"""From histories to a case that the engine can run."""

import math
from collections.abc import Collection
from concurrent.futures import ThreadPoolExecutor
from typing import NamedTuple

import numpy as np

from omjax.analysis.emulating.forming import form_of
from omjax.analysis.emulating.simulator import Batch, Simulator
from omjax.analysis.emulating.training import Examples, Shape, trained
from omjax.analysis.slopes import Floats
from omjax.engine.runner import Columns
from omjax.engine.runners import runner_for
from omjax.models import Case
from omjax.models.emulator.features import features
from omjax.models.emulator.form import Form, Output
from omjax.models.emulator.model import Networks, model_of
from omjax.scenario.paths import with_values
from omjax_kernels.maths.networks import Network

_MAIN, _DETAILS = Shape(4, (16, 16, 16), 1.0, 3.0), Shape(1, (32, 24), 0.5, 30.0)
_BLOCK = 2048
_STEPS = 120
"""For the square root of the number of designs."""


class Fitted(NamedTuple):
    """Networks whose error is not yet known."""

    form: Form
    networks: Networks
    case: Case

    def at(self, designs: Floats, metrics: Collection[str] | None = None) -> Columns:
        """Some metrics of designs that are rows, or else all."""
        runner = runner_for(self.case, list(metrics or self.form.metrics), "double", _BLOCK)
        return runner.all({one.path: column for one, column in zip(self.form.inputs, designs.T, strict=True)})


def fitted(
    simulator: Simulator,
    batch: Batch,
    importance: Floats,
    seed: int,
    wanted: Collection[str] | None = None,
    until: float = math.inf,
    effort: float = 1.0,
) -> Fitted:
    """Train on some designs, each with an importance up to 1, for all metrics or for those that are wanted."""
    form, columns = form_of(simulator, batch, wanted)
    case = simulator.case
    designs = with_values(case.scenario, dict(zip(simulator.box.paths, batch.designs.T, strict=True)))
    inputs, places = features(form, designs, np)
    events = dict(zip(batch.names, np.moveaxis(batch.weights, 2, 0), strict=True))
    steps = int(np.clip(_STEPS * effort * math.sqrt(len(importance)), 1000, 30_000))

    def train(shape: Shape, outputs: tuple[Output, ...]) -> Network:
        values = np.stack([columns[one.name] for one in outputs], axis=-1)
        counts = np.stack([events.get(one.name, events["opex"]) for one in outputs], axis=-1) + 1e-12
        targets, weights = np.average(values, 1, counts), counts.mean(axis=1) / counts.mean(axis=(0, 1))
        weights = weights * importance[:, None] * [one.terms is None for one in outputs]
        examples = Examples(inputs.T, places.T, targets, weights, batch.luck)
        return trained(shape, [one.link for one in outputs], examples, steps, seed, until)

    with ThreadPoolExecutor(2) as pool:
        networks = tuple(pool.map(train, (_MAIN, _DETAILS), filter(None, form.learned)))
    return Fitted(form, networks, Case(model_of(form), case.scenario, networks, case.weather))
