"""Options for XLA. They bind only the functions compiled with them, and change no global setting."""

import functools
from typing import Any, Literal, TypeAlias

import jax

# Whole blocks run side by side, which wastes less than sharing out each of a block's short loops.
_FAST_TO_RUN = {"xla_cpu_prefer_vector_width": 512, "xla_disable_hlo_passes": "cpu-parallel-task-assigner"}
# For a few thousand designs, optimising the code takes far longer than running it as it is.
_FAST_TO_COMPILE = {"xla_cpu_use_fusion_emitters": False, "xla_backend_optimization_level": 0}
# The library that XLA hands reductions to is slower than its own loops on the arrays of a day.
_LONG_LOOPS = _FAST_TO_RUN | {"xla_cpu_experimental_ynn_fusion_type": ""}

Work: TypeAlias = Literal["few", "many", "long"]
"""A few designs of a closed formula, many of them, or a loop through the days of a farm's life."""


@functools.cache
def compiler_options(work: Work, platform: str | None = None) -> dict[str, Any]:
    """The options that suit the work, less any that this version of XLA does not know."""
    if (platform or jax.default_backend()) != "cpu":
        return {}
    options: dict[Work, dict[str, Any]] = {"few": _FAST_TO_COMPILE, "many": _FAST_TO_RUN, "long": _LONG_LOOPS}
    return {name: value for name, value in options[work].items() if _is_known(name, value)}


def _is_known(name: str, value: Any) -> bool:
    try:
        jax.jit(lambda: None).lower().compile({name: value})
    except jax.errors.JaxRuntimeError:
        return False
    return True


def goes_forward(inputs: int, metrics: int) -> bool:
    """Forward mode compiles faster, and costs a run for each input; reverse mode a fixed several for each metric."""
    return inputs <= 16 * metrics
