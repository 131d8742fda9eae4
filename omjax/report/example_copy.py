"""An example as a file of one's own."""

import os
from pathlib import Path

from omjax.errors import InputError, quoted, suggestion
from omjax.examples import example_files
from omjax.files.atomic import check_new, replacing


def copy_example(name: str, path: str | os.PathLike[str]) -> None:
    """Copy an example's file, to edit. It never overwrites."""
    files, file = example_files(), Path(path)
    if name not in files:
        raise InputError(f"there is no example {quoted(name)}. {suggestion(str(name), files)}")
    check_new(file)
    with replacing(file) as partial:
        partial.write_bytes(files[name].read_bytes())
