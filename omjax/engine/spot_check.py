"""Running some stored designs again, in case a model's rules have changed and its revision has not."""

import contextlib
from collections.abc import Sequence
from typing import Any

import numpy as np
from numpy.typing import NDArray

from omjax.engine.blocks import Job
from omjax.engine.hardware import Hardware
from omjax.engine.result_folder import ResultFolder
from omjax.engine.runner import Columns, design_text
from omjax.errors import notify

_MOST_DESIGNS = 64
_ROUNDING = {"single": 2e-4, "double": 1e-7}
"""How far other hardware may move a result, as a share of the metric's size."""


def spot_check(folder: ResultFolder, parts: Sequence[int], job: Job, hardware: Hardware) -> None:
    """Refuse a folder if these parts of it, all of one job, do not hold what the job gives now.

    Rounding can tip a single design over a step, such as a stock level, so a few that differ bring only a notice.
    """
    if not (whole := [index for index in parts if index not in folder.missing]):
        return
    runner = job.runner
    samples = [_sample(folder, index, min(runner.size, _MOST_DESIGNS)) for index in sorted({whole[0], whole[-1]})]
    again = [hardware.compute_here(runner, {path: rows[path] for path in job.designs.paths}) for rows in samples]
    stored, found = _joined(samples), _joined(again)
    differs = np.array([_differs(stored[name], found[name], _ROUNDING[runner.precision]) for name in runner.metrics])
    if not differs.any():
        return
    metric, row = np.argwhere(differs)[0]
    name, design = runner.metrics[metric], design_text({path: stored[path] for path in job.designs.paths}, row)
    count, checked = differs.any(axis=0).sum(), differs.shape[1]
    finding = (
        f"{count} of {checked} stored designs that were run again gave other results: {name} was "
        f"{stored[name][row]:.8g} and is now {found[name][row]:.8g}{' at ' if design else ''}{design}."
    )
    if 2 * count >= checked:
        raise folder.refusal(finding)
    notify(f"{folder.path}: {finding} That may be rounding on other hardware. If omjax has changed, name a new folder.")


def _sample(folder: ResultFolder, index: int, most: int) -> Columns:
    """Rows from all over a part's first block, or else its last row."""
    with contextlib.closing(folder.read(index)) as blocks:
        block = next(blocks)
    count = len(next(iter(block.values())))
    rows = np.linspace(count - 1, 0, min(count, most)).astype(int)
    return {name: column[rows] for name, column in block.items()}


def _joined(blocks: Sequence[Columns]) -> Columns:
    return {name: np.concatenate([block[name] for block in blocks]) for name in blocks[0]}


def _differs(stored: NDArray[Any], found: NDArray[Any], rounding: float) -> NDArray[np.bool_]:
    """A metric that is near zero is the difference of larger numbers, and has their rounding."""
    return ~np.isclose(found, stored, rtol=0, atol=rounding * (np.abs(stored).max() + 0.1))
