"""Running a model that JAX cannot trace, a design at a time on the CPU."""

from collections.abc import Mapping
from dataclasses import dataclass
from typing import Any

import numpy as np
from numpy.typing import NDArray

from omjax.engine import domain
from omjax.engine.host_function import host_function, plain
from omjax.engine.runner import Function, Precision, Runner, count_of, design_text
from omjax.errors import InputError
from omjax.models import Case
from omjax.scenario.paths import with_values


@dataclass(frozen=True)
class HostRunner(Runner):
    """Each design gets its exact values, and only its results are rounded to the precision.

    The model spreads a design over the cores itself.
    """

    can_use_gpu = False

    @staticmethod
    def names(case: Case, precision: Precision) -> list[str]:
        assert case.model.host
        return case.model.host.names(case.scenario, case.tables)

    @staticmethod
    def function(case: Case, relaxed: bool) -> Function:
        return host_function(case, relaxed)

    @staticmethod
    def devices(kind: str | None) -> int:
        return 1

    def compute(self, values: Mapping[str, NDArray[Any]]) -> NDArray[Any]:
        case, results = self.case, np.empty((len(self.metrics), count_of(values)))
        ranges = domain.ranges_of(case.scenario, list(values))
        for row in range(count_of(values)):
            design = {path: plain(column[row], ranges[path]) for path, column in values.items()}
            try:
                metrics = case.model.run(with_values(case.scenario, design), case.tables, False)
            except InputError as error:
                if not values:
                    raise
                raise InputError(*(f"at {design_text(values, row)}: {problem}" for problem in error.problems)) from None
            results[:, row] = [metrics[name] for name in self.metrics]
        with np.errstate(over="ignore"):
            return results.astype(self.dtype)
