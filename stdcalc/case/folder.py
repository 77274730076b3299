"""The files that a case may read: those around it on disk, or only those packed with it."""

import hashlib
import posixpath
from collections.abc import Mapping
from dataclasses import dataclass, field
from pathlib import Path, PureWindowsPath

from stdcalc import limits
from stdcalc.errors import UnplacedError
from stdcalc.files import check_size, read_bytes


@dataclass
class Folder:
    """Paths are relative to the main case. Without `base` nothing on disk is ever opened."""

    base: Path | None
    contents: dict[str, bytes] = field(default_factory=dict)
    packed: Mapping[str, bytes] = field(default_factory=dict)

    def read(self, path: str, limit: int = limits.FILE_BYTES) -> bytes:
        if path not in self.contents:
            if self.base is not None:
                content = read_bytes(self.base / path, limit)
            elif path in self.packed:
                content = self.packed[path]
            else:
                raise UnplacedError("this file is not among the attachments, and no other file is read")
            check_size(len(content), limit)
            if len(content) + sum(map(len, self.contents.values())) > limits.FILE_BYTES:
                raise UnplacedError(f"the files of one case may total {limits.FILE_BYTES // limits.MEGABYTE} MB")
            self.contents[path] = content
        return self.contents[path]

    def shown(self, path: str) -> str:
        """The path as the user would type it from the current folder."""
        return path if self.base is None else str(self.base / path)


def joined(directory: str, typed: str) -> str:
    path = typed.strip().replace("\\", "/")
    if not path.isprintable():
        raise UnplacedError("the path holds a control character; write paths with / or in single quotes")
    return path if PureWindowsPath(path).drive else posixpath.normpath(posixpath.join(directory, path))


def sha256(content: bytes) -> str:
    return hashlib.sha256(content).hexdigest()
