"""The folder that the workbench serves. Every file is read and written through here, and none lies outside it."""

import os
import posixpath
import re
import threading
from collections.abc import Iterator
from dataclasses import dataclass
from itertools import count, islice
from pathlib import Path

from stdcalc import limits
from stdcalc.case.decoding import decode
from stdcalc.case.folder import Folder, sha256
from stdcalc.errors import UnplacedError, quoted
from stdcalc.files import check_size, read_bytes, system_cause, write_atomically
from stdcalc.workbench.texts import TEXTS

CASE_SUFFIXES = (".yaml", ".yml")
ATTACHED_SUFFIXES = (".csv", ".tsv", ".txt", ".xlsx", ".xlsm", ".xls", ".ods", ".svg", ".png", ".jpg", ".jpeg")

_MOST_LISTED = 500
_DEEPEST_LISTED = 3
_LONGEST_STEM = 80


class OutsideError(UnplacedError):
    """A path leads out of the folder."""


class ChangedOnDiskError(UnplacedError):
    """The file is not the version that an edit started from."""


@dataclass(frozen=True)
class StoredCase:
    content: bytes

    @property
    def text(self) -> str:
        return decode(self.content)[0]

    @property
    def version(self) -> str:
        return sha256(self.content)


class Workspace:
    """Names are paths relative to the folder, with forward slashes."""

    def __init__(self, folder: Path) -> None:
        self.root = Path(os.path.realpath(folder))
        self._writing = threading.Lock()

    def path(self, name: str) -> Path:
        """With its symbolic links followed, so that what is checked is what is opened."""
        if not name.isprintable():
            raise OutsideError(TEXTS.error("outside"))
        # Judged by its spelling first, since on Windows even a look at a network path contacts its host.
        spelt = Path(os.path.normpath(self.root / name))
        path = Path(os.path.realpath(self.root / name)) if spelt.is_relative_to(self.root) else spelt
        if not path.is_relative_to(self.root):
            raise OutsideError(TEXTS.error("outside"))
        return path

    def _case_path(self, name: str) -> Path:
        path = self.path(name)
        if path.suffix.lower() not in CASE_SUFFIXES:
            raise UnplacedError(TEXTS.error("not-a-case-file", name=quoted(name)))
        return path

    def case_names(self) -> list[str]:
        return list(islice(self._walk(), _MOST_LISTED))

    def _walk(self) -> Iterator[str]:
        for directory, folders, files in os.walk(self.root):
            relative = Path(directory).relative_to(self.root)
            is_deepest = len(relative.parts) >= _DEEPEST_LISTED
            folders[:] = [] if is_deepest else sorted(name for name in folders if not name.startswith("."))
            for file in sorted(files):
                if file.lower().endswith(CASE_SUFFIXES) and not file.startswith("."):
                    yield (relative / file).as_posix()

    def read(self, name: str) -> StoredCase:
        return StoredCase(read_bytes(self._case_path(name), limits.CASE_BYTES))

    def find(self, name: str) -> StoredCase | None:
        return self.read(name) if os.path.lexists(self._case_path(name)) else None

    def content_of(self, name: str, text: str) -> bytes:
        """The bytes that the file has, or will have, with this text. The digest of a report depends on them."""
        stored = self.find(name)
        if stored and stored.text == text:
            return stored.content
        has_windows_line_ends = stored is not None and b"\r\n" in stored.content
        content = (text.replace("\n", "\r\n") if has_windows_line_ends else text).encode()
        check_size(len(content), limits.CASE_BYTES)
        return content

    def save(self, name: str, text: str, *, version: str, earlier_texts: list[str]) -> StoredCase:
        """The file must be the `version` that was edited, or one of the texts on the way from it to this one.

        It holds one of those if the page never heard that its last edit was saved.
        """
        with self._writing:
            stored = self.find(name)
            if stored is None or (stored.version != version and stored.text not in (*earlier_texts, text)):
                raise ChangedOnDiskError(TEXTS.error("changed-on-disk", name=quoted(name)))
            content = self.content_of(name, text)
            if content != stored.content:
                path = self._case_path(name)
                if not os.access(path, os.W_OK):
                    raise UnplacedError(TEXTS.error("read-only", name=quoted(name)))
                write_atomically(path, content)
            return StoredCase(content)

    def add(self, directory: str, wished_name: str, content: bytes, *, reuse: bool = True) -> str:
        """The name of a file with this content. No file is replaced; with `reuse`, an equal one serves."""
        stem, suffix = posixpath.splitext(wished_name.replace("\\", "/").rpartition("/")[2])
        if suffix.lower() not in (*CASE_SUFFIXES, *ATTACHED_SUFFIXES):
            raise UnplacedError(TEXTS.error("kind-of-file", name=quoted(wished_name), suffixes=list(ATTACHED_SUFFIXES)))
        stem = re.sub(r"[^\w .()№-]", "_", stem)[:_LONGEST_STEM].strip(". ") or "_"
        folder = self.path(directory)
        with self._writing:
            for number in count(1):
                file = f"{stem}-{number}{suffix}" if number > 1 else stem + suffix
                path = folder / file
                if not os.path.lexists(path):
                    write_atomically(path, content)
                    break
                if reuse and _has_content(path, content):
                    break
        return posixpath.join(directory, file)

    def folder_of(self, name: str) -> Folder:
        """The files that this case may read."""
        return _ConfinedFolder(self, posixpath.dirname(name))


def _has_content(path: Path, content: bytes) -> bool:
    try:
        is_alike = not path.is_symlink() and path.is_file() and path.stat().st_size == len(content)
        return is_alike and path.read_bytes() == content
    except OSError as error:
        raise UnplacedError(system_cause(error)) from None


class _ConfinedFolder(Folder):
    def __init__(self, workspace: Workspace, directory: str) -> None:
        super().__init__(workspace.path(directory))
        self._workspace = workspace
        self._directory = directory

    def read(self, path: str, limit: int = limits.FILE_BYTES) -> bytes:
        self._workspace.path(posixpath.join(self._directory, path))
        return super().read(path, limit)

    def shown(self, path: str) -> str:
        return path
