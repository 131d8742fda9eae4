"""Sobol indices and Morris screening, by SALib. Each gives its ranked table and the number of designs that it ran."""

from collections.abc import Callable, Mapping
from concurrent.futures import ThreadPoolExecutor
from typing import Any

import numpy as np
import pandas as pd

from omjax.analysis.draws import CrossedDraws, Marginal
from omjax.analysis.slopes import Floats
from omjax.analysis.sweep import check_memory
from omjax.engine.designs import Designs, Listed
from omjax.errors import InputError

Run = Callable[[Designs], Floats]

_LEVELS = 4
# SALib's bootstrap takes longer than the model. So it is made of this many samples, and scaled to all of them.
_MOST_RESAMPLED = 4096


def sobol(inputs: Mapping[str, Marginal], samples: int, seed: int, run: Run) -> tuple[pd.DataFrame, int]:
    """The shares of the variance that each input makes alone and in all, with 95% confidence intervals."""
    from SALib.analyze import sobol as analysis

    designs = CrossedDraws(inputs, samples, seed)
    check_memory(32 * designs.count, "Ask for fewer samples.")
    results, resampled = _varying(run(designs)), min(samples, _MOST_RESAMPLED)

    def analysed(count: int, resamples: int) -> Any:
        # SALib takes a seed of zero for none.
        own = results[: count * (len(inputs) + 2)]
        return analysis.analyze(_problem(inputs), own, False, num_resamples=resamples, seed=seed + 1)

    with ThreadPoolExecutor(2) as pool:
        found, spread = pool.map(analysed, (samples, resampled), (2, 100))
    columns: dict[str, Floats] = {}
    for name, key in (("first_order", "S1"), ("total", "ST")):
        index, reach = found[key], spread[f"{key}_conf"] * (resampled / samples) ** 0.5
        columns |= {name: index, f"{name}_low": index - reach, f"{name}_high": index + reach}
    return _ranked(columns, inputs, "total"), designs.count


def morris(inputs: Mapping[str, Marginal], samples: int, seed: int, run: Run) -> tuple[pd.DataFrame, int]:
    """The mean size, the mean and the spread of each input's effect over its whole range, in the metric's unit."""
    from SALib.analyze import morris as analysis
    from SALib.sample import morris as sampling

    check_memory(32 * samples * len(inputs) * (len(inputs) + 1), "Ask for fewer samples.")
    units = sampling.sample(_problem(inputs), samples, _LEVELS, seed=seed + 1)
    # The ends of a distribution with tails would be extremes, so its levels are the middles of its quarters.
    middles = (units * (_LEVELS - 1) + 0.5) / _LEVELS
    columns = {
        path: one.quantile(np.clip((units if one.distribution.kind == "uniform" else middles)[:, i], 0, 1))
        for i, (path, one) in enumerate(inputs.items())
    }
    results = _varying(run(Listed(columns)))
    found = analysis.analyze(_problem(inputs), units, results, num_levels=_LEVELS, seed=seed + 1)
    size, reach = np.asarray(found["mu_star"]), np.asarray(found["mu_star_conf"])
    table = {"mu_star": size, "mu_star_low": size - reach, "mu_star_high": size + reach}
    return _ranked(table | {key: np.asarray(found[key]) for key in ("mu", "sigma")}, inputs, "mu_star"), len(units)


def _problem(inputs: Mapping[str, Marginal]) -> dict[str, Any]:
    return {"num_vars": len(inputs), "names": list(inputs), "bounds": [[0.0, 1.0]] * len(inputs)}


def _varying(results: Floats) -> Floats:
    if np.ptp(results) == 0:
        raise InputError(f"the metric is {results[0]:g} all over these ranges. Vary other inputs, or name another.")
    return results


def _ranked(columns: Mapping[str, Any], inputs: Mapping[str, Marginal], by: str) -> pd.DataFrame:
    return pd.DataFrame(columns, pd.Index(list(inputs), name="input")).sort_values(by, ascending=False, kind="stable")
