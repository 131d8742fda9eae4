"""One visitor's scenario, files and results. It knows nothing of the page."""

import contextlib
import os
import tempfile
from collections.abc import Callable, Iterator, Mapping
from pathlib import Path
from typing import Any, TypeVar

import omjax
from omjax.errors import collected_notices
from omjax.examples import example_files
from omjax.scenario.weather_file import bare_name, only_files_in

_Result = TypeVar("_Result")


class Session:
    """`start` is the design as it was opened, and `now` has the changes. Both have the same model and weather."""

    def __init__(self, example: str) -> None:
        self._keeper = tempfile.TemporaryDirectory(prefix="omjax-")
        self._folder = Path(self._keeper.name).resolve()
        self._results: dict[str, tuple[Any, Any, list[str]]] = {}
        self._uploads = 0
        self.start = self.now = omjax.load(example_files()[example])
        self.edition = 0
        """It grows with each change, so that the tables for editing start again from `now`."""
        self.refusal = ""
        """Why the last change was not made."""

    def close(self) -> None:
        """Delete the uploads now. Otherwise they go when the session does."""
        self._keeper.cleanup()

    @contextlib.contextmanager
    def confined(self) -> Iterator[None]:
        """Meanwhile, a scenario can name only the files that were uploaded."""
        with only_files_in(self._folder):
            yield

    @contextlib.contextmanager
    def _changing(self) -> Iterator[None]:
        """A change that fails leaves all as it was."""
        self.edition, self.refusal = self.edition + 1, ""
        try:
            with self.confined(), collected_notices():
                yield
        except omjax.InputError as error:
            self.refusal = self.plain(str(error))

    def plain(self, text: str) -> str:
        """A message without the folder of the uploads."""
        return text.replace(f"{self._folder}{os.sep}", "")

    def store(self, name: str, content: bytes) -> Path:
        """Keep an upload."""
        (path := self._folder / bare_name(name)).write_bytes(content)
        self._uploads += 1
        return path

    def open(self, file: Path) -> None:
        """Start again from an example's file or an upload."""
        with self._changing():
            self.start = self.now = omjax.load(file)

    def change(self, changes: Mapping[str, Any]) -> None:
        """Make some changes. Those to the model and the weather hold for the start too."""
        with self._changing():
            shared = {
                path: value for path, value in changes.items() if path == "model" or path.startswith("site.weather")
            }
            self.now, self.start = self.now.replace(changes), self.start.replace(shared) if shared else self.start

    def use_weather(self, file: Path | None) -> None:
        """In place of the scenario's, for both designs."""
        with self._changing():
            if self.now.site is None:
                raise omjax.InputError("The scenario has no site, so it has no use for weather.")
            self.now, self.start = self.now._with_weather(file), self.start._with_weather(file)

    def go_back(self) -> None:
        """Undo every change."""
        with self._changing():
            self.now = self.start

    def keep(self) -> None:
        """Make the present design the start."""
        self.start = self.now

    def result(self, name: str, inputs: Any, work: Callable[[], _Result]) -> tuple[_Result, list[str]]:
        """Some work's result and notices. It is done again only if its inputs or the uploads have changed."""
        if not self.has_result(name, inputs):
            with collected_notices() as notices:
                found = work()
            self._results[name] = (inputs, self._uploads), found, [*dict.fromkeys(map(self.plain, notices))]
        return self._results[name][1:]

    def has_result(self, name: str, inputs: Any) -> bool:
        """Whether `result` would be at hand."""
        return name in self._results and self._results[name][0] == (inputs, self._uploads)

    def written(self, suffix: str, write: Callable[[Path], object]) -> bytes:
        """The content of a file that is written beside the uploads, so that a scenario names them without a folder."""
        path = self._folder / f".download{suffix}"
        write(path)
        return path.read_bytes()
