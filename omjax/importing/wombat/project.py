"""A WOMBAT project's files, and the notes on what becomes of them."""

import os
from collections.abc import Iterator
from pathlib import Path

from omjax.errors import InputError, quoted, suggestion
from omjax.importing.wombat.entries import Entry

_SHOWN = 6
_OF_WAVES = {"wombat_config", "orbit_config", "floris_config", "landbosse_config"}


class Project:
    """A config file, and the library of folders around it."""

    def __init__(self, config: Path) -> None:
        self.config = Entry.of_file(config)
        self._library = _library_of(config, self.config)
        self._entries = {config.resolve(): self.config}
        self.files = [config]
        """All that are read."""
        self._notes: dict[str, list[str]] = {}
        if self.config.data.keys() & _OF_WAVES:
            self._follow_waves()

    def _follow_waves(self) -> None:
        """A config of NREL's WAVES names that of WOMBAT, or holds it."""
        waves = self.config
        if "wombat_config" not in waves.data:
            raise waves.error("wombat_config", "this WAVES config has none, so it has no operations to import.")
        self.config = self.section("wombat_config", "project/config")
        waves.skip(*waves.data)
        self.note(
            f"Left out: all of the WAVES config {waves.file_name} but its operations, so wakes, capex and finance."
        )

    def path(self, folder: str, name: str) -> Path:
        """That of a file which the project names."""
        path = self._library / folder / name.replace("\\", "/")
        if not path.is_file():
            beside = sorted(other.name for other in path.parent.glob("*.*"))
            raise InputError(f"{path.parent}: there is no file {quoted(name)}. {suggestion(name, beside)}")
        self.files.append(path)
        return path

    def entry(self, folder: str, name: str) -> Entry:
        """A file in a folder, or else the definition of that name within the config."""
        if not name.lower().endswith((".yaml", ".yml")):
            given = self.config.within(folder)
            if name not in given.data:
                raise given.error("", f"there is no {quoted(name)}. {suggestion(name, given.data)}")
            return given.within(name)
        if (path := self.path(folder, name)) not in self._entries:
            self._entries[path] = Entry.of_file(path)
        return self._entries[path]

    def section(self, key: str, folder: str) -> Entry:
        """What a key of the config holds, or the file that it names."""
        value = self.config.get(key)
        return self.entry(folder, value) if isinstance(value, str) else self.config.within(key)

    def note(self, text: str, subject: str = "") -> None:
        """Record what is left out or approximated. One text gathers all its subjects."""
        self._notes.setdefault(text, []).extend(filter(None, [subject]))

    def notes(self) -> Iterator[str]:
        """Those so far, and then every key that was not read."""
        for text, subjects in self._notes.items():
            names = list(dict.fromkeys(subjects))
            more = f" and {len(names) - _SHOWN} more" * (len(names) > _SHOWN)
            yield f"{text} ({', '.join(names[:_SHOWN])}{more})" if names else text
        for entry in self._entries.values():
            if entry.repeated:
                yield f"Given twice in {entry.file_name}, so the last counts: {', '.join(entry.repeated)}."
            if keys := list(dict.fromkeys(entry.unread())):
                yield f"Left out, from {entry.file_name}: {', '.join(keys)}."


def _library_of(config: Path, entry: Entry) -> Path:
    """The library around a config, or else the one that it names."""
    named = [str(entry.data[key]).replace("\\", "/") for key in ("library", "library_path") if key in entry.data]
    for folder in [
        *config.resolve().parents[:3],
        *(start / name for name in named for start in (config.parent, Path())),
    ]:
        if os.path.isdir(folder / "project" / "plant"):  # noqa: PTH112  Path's own can raise
            return folder.resolve()
    raise InputError(
        f"{config}: there is no WOMBAT library around it. Give a file in LIBRARY/project/config, beside "
        "project/plant, turbines, cables, substations, vessels and weather."
    )
