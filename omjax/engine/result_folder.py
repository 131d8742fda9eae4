"""A sweep as a folder of Parquet parts, which is finished by running it again."""

import contextlib
import json
import os
from collections.abc import Generator, Iterator, Mapping, Sequence
from pathlib import Path
from typing import Any

import pyarrow as pa

from omjax.engine.result_files import write_results
from omjax.engine.runner import Columns
from omjax.errors import InputError, notify
from omjax.files.atomic import replacing

MANIFEST = "_manifest.json"
"""Readers of Parquet folders pass over names that start with an underscore or a dot."""
_SET_BY_THE_MODEL = {"metrics", "part_rows"}
"""What another revision of a model may change in the identity of the same sweep."""


def names_a_folder(target: str | os.PathLike[str]) -> bool:
    """Whether a target is a folder, or is written as one: with a slash at its end, or with no ending."""
    return os.fspath(target).endswith(("/", os.sep)) or Path(target).is_dir() or not Path(target).suffix


def metrics_held(path: Path) -> list[str]:
    """Those of the sweep in a folder, if there is one. `ResultFolder` says what is wrong with any other."""
    try:
        return [str(name) for name in json.loads((path / MANIFEST).read_text(encoding="utf-8"))["identity"]["metrics"]]
    except (OSError, ValueError, KeyError, TypeError):
        return []


class ResultFolder:
    """A part is there whole or not at all, and its rows follow from its number, so none is lost or doubled."""

    def __init__(
        self, path: Path, record: Mapping[str, Any], identity: Mapping[str, Any], part_rows: Sequence[int]
    ) -> None:
        """Check that the path is free, or holds the sweep of this identity. Nothing is written before `claim`."""
        self.path, self._record, self._part_rows = path, record, part_rows
        self.parts = len(part_rows)
        self._manifest = {**record, "rows": sum(part_rows), "parts": self.parts, "identity": identity}
        self.missing = {index for index in range(self.parts) if not self._is_whole(index)}
        """The parts that are still to be written."""
        with self._writable():
            self._check()

    def claim(self) -> None:
        """Make the folder and its manifest, and clear away what a killed run left."""
        with self._writable():
            self.path.mkdir(exist_ok=True)
            for pattern in (".part-*.parquet.*.part", f".{MANIFEST}.*.part"):
                for leftover in self.path.glob(pattern):
                    leftover.unlink()
        self._write_manifest()

    def refusal(self, reason: str) -> InputError:
        """The error for a folder whose parts are of other rules than the missing ones would be."""
        return InputError(
            f"{self.path}: {reason} Finishing it would mix results of two sets of rules. It is left as it is, and "
            "pandas.read_parquet still reads its parts. Name a new folder to run the whole sweep anew, or finish this "
            "one with the omjax that began it."
        )

    def write(self, index: int, blocks: Iterator[Columns]) -> None:
        """Write one part."""
        try:
            write_results(self._part(index), blocks, self._record)
        except InputError as error:
            done = self.parts - len(self.missing)
            kept = f"{self.path} keeps {done:,} of {self.parts:,} parts. Run it again for the rest."
            raise InputError(*error.problems, kept) from None
        self.missing.remove(index)
        if not self.missing:
            self._write_manifest()

    def read(self, index: int) -> Generator[Columns, None, None]:
        """The blocks of a finished part."""
        from pyarrow import parquet

        with parquet.ParquetFile(self._part(index)) as file:
            for batch in file.iter_batches():
                yield {name: batch[name].to_numpy(zero_copy_only=False) for name in batch.column_names}

    def _part(self, index: int) -> Path:
        return self.path / f"part-{index:07}.parquet"

    def _is_whole(self, index: int) -> bool:
        from pyarrow import parquet

        try:
            return bool(parquet.read_metadata(self._part(index)).num_rows == self._part_rows[index])
        except (OSError, pa.ArrowException):
            return False

    @contextlib.contextmanager
    def _writable(self) -> Iterator[None]:
        try:
            yield
        except OSError as error:
            raise InputError(f"{self.path}: cannot be written: {error.strerror or error}.") from None

    def _check(self) -> None:
        if self.path.exists() and not self.path.is_dir():
            raise InputError(f"{self.path}: this is a file, not a folder.")
        if not self.path.parent.is_dir():
            raise InputError(f"{self.path}: there is no folder {self.path.parent}.")
        if (self.path / MANIFEST).exists():
            self._check_manifest()
        elif self.path.exists() and any(not entry.name.startswith(".") for entry in self.path.iterdir()):
            raise InputError(f"{self.path}: this folder holds other files. Name a new or an empty one.")

    def _check_manifest(self) -> None:
        try:
            held = json.loads((self.path / MANIFEST).read_text(encoding="utf-8"))
            own = json.loads(json.dumps(self._manifest["identity"]))
            differing = [key for key in own if held["identity"].get(key) != own[key]]
            version, revision = held["version"], held.get("revision", 1)
        except (ValueError, KeyError, TypeError, AttributeError):
            raise InputError(f"{self.path}: its {MANIFEST} is not that of an omjax sweep. Name a new folder.") from None
        is_revised = revision != self._record["revision"]
        rules = (
            f"revision {revision} of the model {self._record['model']} (omjax {version}), "
            f"and this omjax has revision {self._record['revision']}"
        )
        if is_revised and _SET_BY_THE_MODEL.issuperset(differing):
            if not any(self.path.glob("part-*.parquet")):
                return
            if self.missing and not (differing and held.get("complete")):
                raise self.refusal(f"this folder was begun with {rules}.")
        if differing:
            also = f" Its results are of {rules}." if is_revised and "model" not in differing else ""
            raise InputError(
                f"{self.path}: this folder holds a different sweep. They differ in: {', '.join(differing)}.{also} "
                "Name a new folder, or delete this one."
            )
        if is_revised:
            self._manifest = held
            notify(f"{self.path} is complete, with results of {rules}. For results by its rules, name a new folder.")
        elif version != self._record["version"]:
            notify(f"{self.path} was begun by omjax {version}. Each part records the version that wrote it.")
            self._manifest["version"] = version

    def _write_manifest(self) -> None:
        text = json.dumps(self._manifest | {"complete": not self.missing}, indent=1)
        target = self.path / MANIFEST
        if not target.exists() or target.read_text(encoding="utf-8") != text:
            with replacing(target) as partial:
                partial.write_text(text, encoding="utf-8")
