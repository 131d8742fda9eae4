"""The files inside gzip and zip archives."""

import gzip
import io
import re
import zipfile
from pathlib import PurePosixPath

from omjax.errors import InputError
from omjax.files.text import Content, too_large

_NOT_DATA = re.compile(r"(?i)^(\.|read.?me|licen[cs]e)|\.(pdf|md|html?|xml|png|jpe?g|docx?)$")
_SPREADSHEET_PARTS = {"[Content_Types].xml", "mimetype"}


def unpack(data: Content, name: str, limit_mb: int) -> dict[str, Content]:
    """The content of each file by name, which is the data itself if it is no archive."""
    limit = limit_mb * 10**6
    try:
        members = _unzip(data[:], name, limit_mb) if data.startswith(b"PK\x03\x04") else {name: data}
        for member, content in members.items():
            if content.startswith(b"\x1f\x8b"):
                members[member] = content = _gunzip(content[:], limit)
            limit -= len(content)
            if limit < 0:
                raise too_large(name, limit_mb)
    except InputError:
        raise
    except Exception as error:  # Each method of compression has errors of its own.
        raise InputError(f"{name}: cannot be unpacked, so it may be damaged or cut short: {error}.") from None
    return members


def _unzip(data: bytes, name: str, limit_mb: int) -> dict[str, Content]:
    with zipfile.ZipFile(io.BytesIO(data)) as archive:
        files = [
            file
            for file in archive.infolist()
            if not file.is_dir() and not _NOT_DATA.search(PurePosixPath(file.filename).name)
        ]
        if sum(file.file_size for file in files) > limit_mb * 10**6:
            raise too_large(name, limit_mb)
        if _SPREADSHEET_PARTS & set(archive.namelist()):
            return {name: data}
        if not files:
            raise InputError(f"{name}: the archive is empty.")
        return {f"{name}/{file.filename}": archive.read(file) for file in files}


def _gunzip(data: bytes, limit: int) -> bytes:
    """The content, or just more than `limit` bytes of it."""
    content = io.BytesIO()
    with gzip.GzipFile(fileobj=io.BytesIO(data)) as file:
        while content.tell() <= limit and (block := file.read(2**24)):
            content.write(block)
    return content.getvalue()
