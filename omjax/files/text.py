"""From a file's bytes to its text, whatever program saved it."""

import codecs
import re
from pathlib import Path

from omjax.errors import InputError, notify

_MARKS = (
    (codecs.BOM_UTF32_LE, "utf-32"),
    (codecs.BOM_UTF32_BE, "utf-32"),
    (codecs.BOM_UTF16_LE, "utf-16"),
    (codecs.BOM_UTF16_BE, "utf-16"),
)


def read_bytes(path: Path, limit_mb: int) -> bytes:
    """The file's content, refused unread if it is past the limit."""
    limit = limit_mb * 10**6
    try:
        with path.open("rb") as file:
            # A pipe has no size, so the read is capped as well.
            data = None if path.stat().st_size > limit else file.read(limit + 1)
    except FileNotFoundError:
        raise InputError(f"{path}: there is no such file.") from None
    except (OSError, ValueError) as error:
        raise InputError(f"{path}: cannot be read: {getattr(error, 'strerror', error)}.") from None
    if data is None or len(data) > limit:
        raise too_large(str(path), limit_mb)
    return data


def too_large(name: str, limit_mb: int) -> InputError:
    """The error for a file that is past the limit."""
    shown = f"{limit_mb // 1000} GB" if limit_mb >= 1000 else f"{limit_mb} MB"
    return InputError(f"{name}: the file is larger than the limit of {shown}.")


def decode(data: bytes, name: str) -> str:
    """Text with plain line ends and no byte-order mark."""
    try:
        text = _decode(data, name)
    except UnicodeError:
        text = "\0"
    if "\0" in text:
        raise InputError(f"{name}: this is not a text file, or it is damaged. Save it as UTF-8 text.")
    if "\r" in text:
        text = text.replace("\r\r\n", "\n").replace("\r\n", "\n").replace("\r", "\n")
    return text.lstrip("\ufeff").removesuffix("\x1a")


def _decode(data: bytes, name: str) -> str:
    for mark, encoding in _MARKS:
        if data.startswith(mark):
            return data.decode(encoding)
    head = data[:2000]
    even, odd = head[::2].count(0), head[1::2].count(0)
    if max(even, odd) > len(head) / 4:
        return data.decode("utf-16-be" if even > odd else "utf-16-le")
    try:
        return data.decode("utf-8")
    except UnicodeDecodeError:
        if b"\0" in data:
            raise
        return _decode_legacy(data, name)


def _decode_legacy(data: bytes, name: str) -> str:
    """Keys and numbers are the same in every code page, so a wrong guess can only garble a name."""
    words = b" ".join(word for word in data[:200_000].split() if not word.isascii())
    as_utf8 = words.decode("utf-8", errors="replace")
    if len(re.findall(r"[^\x00-\x7f\ufffd]", as_utf8)) > 2 * as_utf8.count("\ufffd"):
        return data.decode("utf-8", errors="replace")
    # A few accented letters are too little to detect anything from, and most likely Western.
    if not re.search(rb"[\x80-\xff]{3}", words):
        return data.decode("cp1252", errors="replace")
    from charset_normalizer import from_bytes

    guess = from_bytes(words).best()
    encoding = guess.encoding if guess else "cp1252"
    notify(f"{name}: this is not UTF-8, and was read as {encoding}. If a name looks wrong, save it as UTF-8.")
    return data.decode(encoding, errors="replace")
