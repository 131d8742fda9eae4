"""What a command does as the owner of its process: settings, messages and exit status."""

import atexit
import contextlib
import functools
import gc
import io
import os
import signal
import sys
import warnings
from collections.abc import Callable
from pathlib import Path
from typing import Any

import typer

from omjax.errors import InputError, Notice


def prepare() -> None:
    """Keep compiled models between commands, and make any end of the process a tidy one."""
    with contextlib.suppress(OSError, RuntimeError):
        cache = Path(os.environ.get("XDG_CACHE_HOME") or Path.home() / ".cache") / "omjax"
        cache.mkdir(mode=0o700, parents=True, exist_ok=True)
        if os.access(cache, os.W_OK):
            os.environ.setdefault("JAX_COMPILATION_CACHE_DIR", str(cache))
            os.environ.setdefault("JAX_PERSISTENT_CACHE_MIN_COMPILE_TIME_SECS", "0.2")
    # Importing and tracing make a million lasting objects, which the collector would go through again and again.
    gc.set_threshold(200_000)
    atexit.register(gc.freeze)
    # Leaving by an exception removes a half-written file.
    signal.signal(signal.SIGTERM, lambda number, _: sys.exit(128 + number))
    if isinstance(sys.stdout, io.TextIOWrapper):
        sys.stdout.reconfigure(errors="replace")


def guarded(command: Callable[..., None]) -> Callable[..., None]:
    """Show notices once each, and bad input as a message with status 2."""

    @functools.wraps(command)
    def run(*arguments: Any, **options: Any) -> None:
        said: set[str] = set()

        def show(message: Warning | str, *_: Any, **__: Any) -> None:
            if str(message) not in said:
                said.add(str(message))
                print(f"Note: {message}", file=sys.stderr)

        with warnings.catch_warnings(action="always", category=Notice):
            warnings.showwarning = show
            try:
                command(*arguments, **options)
            except InputError as error:
                print(error, file=sys.stderr)
                raise typer.Exit(2) from None
            except KeyboardInterrupt:
                print("Interrupted. No file is left half-written.", file=sys.stderr)
                raise typer.Exit(130) from None

    return run
