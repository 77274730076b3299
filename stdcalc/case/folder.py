"""The files that a case may read: those around it on disk, or only those packed with it."""

import hashlib
import posixpath
from collections.abc import Mapping
from dataclasses import dataclass, field
from pathlib import Path, PureWindowsPath

from stdcalc import limits
from stdcalc.case.texts import TEXTS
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
                raise UnplacedError(TEXTS.error("not-attached"))
            check_size(len(content), limit)
            if len(content) + sum(map(len, self.contents.values())) > limits.FILE_BYTES:
                raise UnplacedError(TEXTS.error("files-too-large", megabytes=limits.FILE_BYTES // limits.MEGABYTE))
            self.contents[path] = content
        return self.contents[path]

    def shown(self, path: str) -> str:
        """The path as the user would type it from the current folder."""
        return path if self.base is None else str(self.base / path)


def joined(directory: str, typed: str) -> str:
    """A path that a case in `directory` names, relative to the main case."""
    path = typed.strip().replace("\\", "/")
    if not path.isprintable():
        raise UnplacedError(TEXTS.error("control-character-in-path"))
    return path if PureWindowsPath(path).drive else posixpath.normpath(posixpath.join(directory, path))


def sha256(content: bytes) -> str:
    return hashlib.sha256(content).hexdigest()
