"""The runner that suits a model. Nothing else chooses between the kinds."""

import dataclasses
from collections.abc import Sequence

from omjax.engine import domain
from omjax.engine.compiled import BlockRunner
from omjax.engine.host import HostRunner
from omjax.engine.runner import Precision, Runner
from omjax.models import Case, Model


def runner_kind(model: Model) -> type[Runner]:
    """JAX runs every model that it can trace."""
    return HostRunner if model.host else BlockRunner


def runner_for(
    case: Case, metrics: Sequence[str], precision: Precision, size: int, device: str | None = None
) -> Runner:
    """A runner of some metrics, for blocks of up to `size` designs."""
    return runner_kind(case.model)(case, tuple(metrics), precision, size, device)


def metric_names(case: Case, precision: Precision = "double") -> list[str]:
    """The metrics that the model gives for this case, in its own order. A later run in that precision starts sooner."""
    if case.opened:
        case = dataclasses.replace(case, scenario=domain.filled(case.scenario, case.opened))
    return list(runner_kind(case.model).names(case, precision))
