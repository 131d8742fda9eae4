"""The local devices that a block of designs is shared among."""

from typing import Any

import jax

from omjax.errors import InputError, quoted

KINDS = ("cpu", "gpu")


def check_kind(kind: str | None) -> str | None:
    """The kind of device, or None for the one that JAX prefers."""
    if kind is not None and (kind := str(kind).lower()) not in KINDS:
        raise InputError(f'device: expected "cpu" or "gpu", but found {quoted(kind)}.')
    return kind


def local_devices(kind: str | None) -> tuple[Any, ...]:
    """All those of a kind."""
    try:
        return tuple(jax.local_devices(backend=check_kind(kind)))
    except RuntimeError:
        for_gpu = "Use --device cpu; or with an NVIDIA card and its driver, run: pip install 'omjax[cuda]'"
        advice = for_gpu if kind == "gpu" else "Check the variable JAX_PLATFORMS."
        raise InputError(f"device: JAX finds no {str(kind).upper()} on this machine. {advice}") from None
