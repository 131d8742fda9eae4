"""From a file's bytes to its text, whatever program saved it."""

import codecs
import collections
import contextlib
import re
from collections.abc import Iterator
from pathlib import Path
from typing import TypeAlias

from omjax.errors import InputError, notify

BLOCK_BYTES = 2**21
_MOST_LINES_IN_A_CELL = 100
_MARKS = (
    (codecs.BOM_UTF32_LE, "utf-32"),
    (codecs.BOM_UTF32_BE, "utf-32"),
    (codecs.BOM_UTF16_LE, "utf-16"),
    (codecs.BOM_UTF16_BE, "utf-16"),
)


class OnDisk:
    """A large file's bytes, read when they are asked for. `[:]` gives them all."""

    def __init__(self, path: Path) -> None:
        self._path, self._size = path, path.stat().st_size

    def __len__(self) -> int:
        return self._size

    def __getitem__(self, part: slice) -> bytes:
        start, stop, _ = part.indices(self._size)
        with _reading(self._path), self._path.open("rb") as file:
            file.seek(start)
            return file.read(stop - start)

    def startswith(self, marks: bytes | tuple[bytes, ...]) -> bool:
        """As for bytes, with marks of up to 100."""
        return self[:100].startswith(marks)


Content: TypeAlias = bytes | OnDisk


def content_of(path: Path, limit_mb: int) -> Content:
    """Like `read_bytes`, but a large file stays where it is."""
    with _reading(path):
        if path.is_file() and BLOCK_BYTES < path.stat().st_size <= limit_mb * 10**6:
            return OnDisk(path)
    return read_bytes(path, limit_mb)


def read_bytes(path: Path, limit_mb: int) -> bytes:
    """The file's content, refused unread if it is past the limit."""
    limit = limit_mb * 10**6
    with _reading(path), path.open("rb") as file:
        # A pipe has no size, so the read is capped as well.
        data = None if path.stat().st_size > limit else file.read(limit + 1)
    if data is None or len(data) > limit:
        raise too_large(str(path), limit_mb)
    return data


@contextlib.contextmanager
def _reading(path: Path) -> Iterator[None]:
    try:
        yield
    except FileNotFoundError:
        raise InputError(f"{path}: there is no such file.") from None
    except (OSError, ValueError) as error:
        raise InputError(f"{path}: cannot be read: {getattr(error, 'strerror', error)}.") from None


def too_large(name: str, limit_mb: int) -> InputError:
    """The error for a file that is past the limit."""
    shown = f"{limit_mb // 1000} GB" if limit_mb >= 1000 else f"{limit_mb} MB"
    return InputError(f"{name}: the file is larger than the limit of {shown}.")


def decode(data: Content, name: str) -> str:
    """Text with plain line ends and no byte-order mark."""
    return "".join(decode_blocks(data, name))


def decode_blocks(data: Content, name: str) -> Iterator[str]:
    """The same text in one block of whole lines or more, so that a large file is never in memory twice."""
    try:
        text = ""
        for count, piece in enumerate(_pieces(data, *_encoding(data, name))):
            if "\0" in piece:
                raise UnicodeError
            if count and (end := _last_break(text)):
                yield text[:end]
                text = text[end:]
            text += piece if count else piece.lstrip("\ufeff")
            if "\r" in text:
                # The next piece may begin with the rest of a line end.
                lines = text.rstrip("\r")
                text = _plain_ends(lines) + text[len(lines) :]
    except UnicodeError:
        raise InputError(f"{name}: this is not a text file, or it is damaged. Save it as UTF-8 text.") from None
    yield _plain_ends(text).removesuffix("\x1a")


def _plain_ends(text: str) -> str:
    return text.replace("\r\r\n", "\n").replace("\r\n", "\n").replace("\r", "\n")


def _last_break(text: str) -> int:
    """The end of the last line that is not within quotes, if one is near."""
    last = end = text.rfind("\n") + 1
    quotes = text.count('"', 0, end)
    for _ in range(_MOST_LINES_IN_A_CELL):
        if quotes % 2 == 0:
            return end or last
        start = text.rfind("\n", 0, end - 1) + 1
        quotes, end = quotes - text.count('"', start, end), start
    return last


def _pieces(data: Content, encoding: str, errors: str = "strict") -> Iterator[str]:
    decoder = codecs.getincrementaldecoder(encoding)(errors)
    for start in range(0, len(data), BLOCK_BYTES):
        yield decoder.decode(data[start : start + BLOCK_BYTES], final=start + BLOCK_BYTES >= len(data))


def _encoding(data: Content, name: str) -> tuple[str, str]:
    """The encoding, and what to do with bytes that are not in it."""
    for mark, encoding in _MARKS:
        if data.startswith(mark):
            return encoding, "strict"
    head = data[:2000]
    even, odd = head[::2].count(0), head[1::2].count(0)
    if max(even, odd) > len(head) / 4:
        return "utf-16-be" if even > odd else "utf-16-le", "strict"
    try:
        collections.deque(_pieces(data, "utf-8"), maxlen=0)
    except UnicodeDecodeError:
        if b"\0" in data[:BLOCK_BYTES]:
            raise
        return _legacy_encoding(data, name), "replace"
    return "utf-8", "strict"


def _legacy_encoding(data: Content, name: str) -> str:
    """Keys and numbers are the same in every code page, so a wrong guess can only garble a name."""
    words = b" ".join(word for word in data[:200_000].split() if not word.isascii())
    as_utf8 = words.decode("utf-8", errors="replace")
    if len(re.findall(r"[^\x00-\x7f\ufffd]", as_utf8)) > 2 * as_utf8.count("\ufffd"):
        return "utf-8"
    # A few accented letters are too little to detect anything from, and most likely Western.
    if not re.search(rb"[\x80-\xff]{3}", words):
        return "cp1252"
    from charset_normalizer import from_bytes

    guess = from_bytes(words).best()
    encoding = guess.encoding if guess else "cp1252"
    notify(f"{name}: this is not UTF-8, and was read as {encoding}. If a name looks wrong, save it as UTF-8.")
    return encoding
