"""Options for XLA. They bind only the functions compiled with them, and change no global setting."""

import functools
from typing import Any

import jax

# Whole blocks run side by side, which wastes less than sharing out each of a block's short loops.
_FAST_TO_RUN = {"xla_cpu_prefer_vector_width": 512, "xla_disable_hlo_passes": "cpu-parallel-task-assigner"}
# For a few thousand designs, optimising the code takes far longer than running it as it is.
_FAST_TO_COMPILE = {"xla_cpu_use_fusion_emitters": False, "xla_backend_optimization_level": 0}


@functools.cache
def compiler_options(few_designs: bool) -> dict[str, Any]:
    """The options that suit the work, less any that this version of XLA does not know."""
    if jax.default_backend() != "cpu":
        return {}
    wanted: dict[str, Any] = _FAST_TO_COMPILE if few_designs else _FAST_TO_RUN
    return {name: value for name, value in wanted.items() if _is_known(name, value)}


def _is_known(name: str, value: Any) -> bool:
    try:
        jax.jit(lambda: None).lower().compile({name: value})
    except jax.errors.JaxRuntimeError:
        return False
    return True
