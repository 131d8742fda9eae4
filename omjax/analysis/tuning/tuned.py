"""What tuning returns."""

from dataclasses import dataclass

import pandas as pd

from omjax.analysis.tuning.verifying import Verification
from omjax.scenario import Scenario


@dataclass(frozen=True, eq=False)
class Tuned:
    """The best design found, beside the one that tuning started from. Metrics are of the exact model."""

    values: dict[str, float]
    metrics: "pd.Series[float]"
    scenario: Scenario
    history: pd.DataFrame
    """The best design so far after each step, with its objective and whether it is feasible."""
    start_values: dict[str, float | None]
    start_metrics: "pd.Series[float]"
    feasible: bool
    """Whether it meets the requirements. If not, it is the design that comes closest."""
    on_bounds: dict[str, str]
    """The paths that ended on their `lower` or `upper` bound."""
    verified: Verification | None = None
    """What the simulation says of the gain, if it was asked."""
    alternative: str | None = None
    """The best of the scenario's alternatives, if it lists any. All the above is of that one."""
    ranking: pd.DataFrame | None = None
    """Each alternative at its own best design, the best first, with its values, `feasible` and its metrics."""
    runners_up: pd.DataFrame | None = None
    """For `simulation`, the finalists that cannot be told apart from the winner: their values, the goal's metrics, how
    far each is `behind`, and the `standard_error` of that."""
    histories: int = 0
    """The number that `simulation` took, for the search and the final figures."""
