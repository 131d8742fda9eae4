"""What a command does as the owner of its process: settings, messages and exit status."""

import _thread
import atexit
import contextlib
import functools
import gc
import io
import os
import signal
import sys
import threading
import warnings
from collections.abc import Callable
from pathlib import Path
from typing import Any

import typer

from omjax.errors import InputError, Notice, in_a_command

_signals: list[int] = []
"""Those that have asked the process to stop."""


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
    _stop_tidily()
    if isinstance(sys.stdout, io.TextIOWrapper):
        if not sys.stdout.isatty():
            sys.stdout = io.TextIOWrapper(io.BufferedWriter(_Pipe(1, "w", closefd=False)), sys.stdout.encoding)
        sys.stdout.reconfigure(errors="replace", line_buffering=True)


class _Pipe(io.FileIO):
    """When its reader leaves early, as `head` does, the command still goes on to write its files."""

    def write(self, data: Any) -> int:
        try:
            return super().write(data)
        except BrokenPipeError:
            return len(data)


def _stop_tidily() -> None:
    """A signal leaves by an exception, which removes a half-written file."""

    def stop(number: int, _: object) -> None:
        _signals.append(number)
        raise KeyboardInterrupt

    def not_raised(lost: Any) -> None:
        """Python drops an exception that comes while it collects garbage, so the signal is given again."""
        if isinstance(lost.exc_value, KeyboardInterrupt):
            again = threading.Timer(0.05, _thread.interrupt_main, _signals[:1])
            again.daemon = True
            again.start()
        else:
            sys.__unraisablehook__(lost)

    sys.unraisablehook = not_raised
    for number in (signal.SIGINT, signal.SIGTERM):
        if signal.getsignal(number) != signal.SIG_IGN:
            signal.signal(number, stop)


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
            token = in_a_command.set(True)
            try:
                command(*arguments, **options)
            except (Exception, KeyboardInterrupt) as error:
                # A library that is interrupted, as it is imported for one, may raise an error of its own.
                if _signals or isinstance(error, KeyboardInterrupt):
                    print("Interrupted. No file is left half-written.", file=sys.stderr)
                    raise typer.Exit(128 + (_signals or [signal.SIGINT])[0]) from None
                if not isinstance(error, InputError):
                    raise
                print(error, file=sys.stderr)
                raise typer.Exit(2) from None
            finally:
                in_a_command.reset(token)

    return run
