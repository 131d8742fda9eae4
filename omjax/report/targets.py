"""Refusing what `plot` and `write_table` would refuse, before any work is spent on it."""

from contextlib import AbstractContextManager
from pathlib import Path

from omjax.errors import InputError, in_a_command
from omjax.files.atomic import check_writable

_FORMATS = ("png", "svg", "pdf", "jpg", "jpeg")
_MOST_PANELS = 24


def check_plot_target(path: Path) -> None:
    """Refuse a file that cannot take a picture."""
    if path.suffix.lower()[1:] not in _FORMATS:
        raise InputError(f"{path}: the ending picks the format. Use .png, .svg, .pdf or .jpg.")
    check_writable(path)


def check_panels(sets: int) -> None:
    """Refuse to draw the windows of so many sets of limits, if they are too many."""
    if sets > _MOST_PANELS:
        name = "--plot" if in_a_command.get() else "plot"
        raise InputError(f"{name}: it has a panel for each set of limits, and {sets:,} are more than {_MOST_PANELS}.")


def check_table_target(path: Path) -> None:
    """Refuse a file that cannot take a table."""
    from omjax.engine.result_files import check_target

    check_target(path, 0)


def ready_for_a_history(target: Path) -> AbstractContextManager[None]:
    """Refuse a folder or a workbook that cannot take its tables. A new folder is made, and stays if it is used."""
    from omjax.analysis.history import TABLES
    from omjax.engine.table_sets import prepared

    return prepared(target, TABLES)
