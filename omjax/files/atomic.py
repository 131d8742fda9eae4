"""Output that is whole or absent."""

import contextlib
import os
import secrets
from collections.abc import Iterator
from pathlib import Path

from omjax.errors import InputError


def check_writable(target: Path) -> None:
    """Refuse a target that cannot be written, before any work is spent on it."""
    if target.is_dir():
        raise InputError(f"{target}: this is a folder. Name a file.")
    if not target.parent.is_dir():
        raise InputError(f"{target}: there is no folder {target.parent}.")
    if not os.access(target.parent, os.W_OK):
        raise InputError(f"{target}: there is no permission to write in {target.parent}.")


@contextlib.contextmanager
def replacing(target: Path) -> Iterator[Path]:
    """A path beside `target` to write to. It takes the target's place only if all goes well."""
    check_writable(target)
    destination = target.resolve()
    partial = destination.with_name(f".{destination.name[:100]}.{secrets.token_hex(4)}.part")
    try:
        yield partial
        partial.replace(destination)
    except OSError as error:
        raise InputError(
            f"{target}: cannot be written: {os.strerror(error.errno) if error.errno else error}."
        ) from None
    finally:
        partial.unlink(missing_ok=True)


def check_new(path: Path) -> None:
    """Refuse a file that is there already."""
    if path.exists() or path.is_symlink():
        raise InputError(f"{path}: this file exists already, and is left as it is. Choose another name.")
