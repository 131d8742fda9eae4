"""The function by which long work reports how far it is."""

from collections.abc import Callable

from omjax.errors import InputError

Progress = Callable[[int, int, str], object]


def checked_progress(progress: Progress | None) -> Progress:
    """The function, or one that does nothing."""
    if progress is not None and not callable(progress):
        raise InputError("progress: expected a function, which is called as progress(done, total, message).")
    return progress or (lambda *_: None)
