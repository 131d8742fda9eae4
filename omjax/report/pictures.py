"""A picture as a file."""

import contextlib
import threading
from collections.abc import Iterator
from pathlib import Path

import matplotlib as mpl
from matplotlib.figure import Figure

from omjax.files.atomic import replacing

COLOURS = ("#0072B2", "#E69F00", "#009E73", "#CC79A7", "#56B4E9", "#000000")
"""Those of Okabe and Ito, which colour-blind readers can tell apart."""

_SETTINGS_LOCK = threading.RLock()


@contextlib.contextmanager
def new_figure(inches: tuple[float, float]) -> Iterator[Figure]:
    """A figure, with the settings under which it must be drawn and saved."""
    # A dollar sign in a name or a currency is not the start of a formula.
    with _SETTINGS_LOCK, mpl.rc_context({"text.parse_math": False, "axes.formatter.useoffset": False}):
        yield Figure(figsize=inches, dpi=130, layout="constrained")


@contextlib.contextmanager
def picture(path: Path, inches: tuple[float, float]) -> Iterator[Figure]:
    """A figure to draw on, which is then saved."""
    with new_figure(inches) as figure:
        yield figure
        with replacing(path) as partial:
            figure.savefig(partial, format=path.suffix.lower()[1:])
