"""Steps of Adam within the unit cube."""

from typing import Any, NamedTuple

import jax.numpy as jnp
import numpy as np
import optax


class Adam(NamedTuple):
    """The shares of its mean gradient and of its mean square that a step keeps."""

    b1: float
    b2: float

    def start(self, units: Any) -> Any:
        """The count of steps and the moments, all zero. Optax's own `init` would have to be compiled."""
        zeros = np.zeros(units.shape, units.dtype)
        return optax.ScaleByAdamState(np.zeros((), np.int32), zeros, zeros)

    def step(self, units: Any, moments: Any, gradient: Any, size: Any) -> tuple[Any, Any]:
        """The next points, projected back into the cube, and the next moments."""
        direction, moments = optax.scale_by_adam(self.b1, self.b2, eps=1e-14).update(jnp.nan_to_num(gradient), moments)
        return optax.projections.projection_box(units - size * direction, 0.0, 1.0), moments
