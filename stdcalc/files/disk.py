"""Finding, reading and replacing files."""

import errno
import os
import secrets
from collections.abc import Iterable
from pathlib import Path

from stdcalc.errors import UnplacedError
from stdcalc.limits import MEGABYTE
from stdcalc.messages import Catalogue, Message

_TEXTS = Catalogue.beside(__file__)
_SYSTEM_CAUSES = {
    errno.ENOENT: _TEXTS.error("system.missing"),
    errno.ENOTDIR: _TEXTS.error("system.missing"),
    errno.EACCES: _TEXTS.error("system.forbidden"),
    errno.EPERM: _TEXTS.error("system.forbidden"),
    errno.EROFS: _TEXTS.error("system.read-only"),
    errno.ENOSPC: _TEXTS.error("system.disk-full"),
    errno.ENAMETOOLONG: _TEXTS.error("system.long-name"),
    errno.EBUSY: _TEXTS.error("system.busy"),
}


def system_cause(error: OSError) -> Message:
    """Why the operating system refused. Its own words may be in another language than the user's."""
    number = error.errno or 0
    return _SYSTEM_CAUSES.get(number) or _TEXTS.error("system.other", code=errno.errorcode.get(number, str(number)))


def shipped(folder: str) -> Path:
    """`templates` or `cases`: inside the package when installed from a wheel, beside it in a checkout."""
    package = Path(__file__).parent.parent
    installed = package / "shipped" / folder
    return installed if installed.is_dir() else package.parent / folder


def case_files(paths: Iterable[Path]) -> list[Path]:
    """The paths, each once, with every folder replaced by the YAML files under it."""
    found: dict[str, Path] = {}
    for path in paths:
        # Unlike Path.is_dir, this never raises; the reading of the file then names the cause.
        is_folder = os.path.isdir(path)  # noqa: PTH112
        for file in _cases_under(path) if is_folder else [path]:
            found.setdefault(os.path.realpath(file), file)
    return list(found.values())


def _cases_under(folder: Path) -> list[Path]:
    cases = []
    for file in folder.rglob("*"):
        is_hidden = any(part.startswith(".") for part in file.relative_to(folder).parts)
        if file.suffix.lower() in (".yaml", ".yml") and not is_hidden:
            cases.append(file)
    if not cases:
        raise UnplacedError(_TEXTS.error("no-case-in-folder", path=str(folder)))
    return sorted(cases)


def read_bytes(path: Path, limit: int) -> bytes:
    try:
        if path.is_dir():
            raise UnplacedError(_TEXTS.error("is-a-folder"))
        # A device or a pipe could block or never end.
        if path.exists() and not path.is_file():
            raise UnplacedError(_TEXTS.error("not-an-ordinary-file"))
        with path.open("rb") as stream:
            size = os.fstat(stream.fileno()).st_size
            content = stream.read(min(size, limit) + 1)
    except FileNotFoundError:
        raise UnplacedError(_TEXTS.error("no-such-file")) from None
    except OSError as error:
        raise UnplacedError(_TEXTS.error("cannot-read", cause=system_cause(error))) from None
    check_size(len(content), limit)
    return content


def check_size(size: int, limit: int) -> None:
    if size > limit:
        raise UnplacedError(_TEXTS.error("file-too-large", megabytes=limit // MEGABYTE))


def write_atomically(path: Path, content: bytes) -> None:
    """Replace `path` whole or not at all."""
    try:
        target = path.resolve()
        if target.exists() and not target.is_file():
            raise UnplacedError(_TEXTS.error("target-not-an-ordinary-file", path=str(path)))
        _replace_through_draft(target, content)
    except OSError as error:
        raise UnplacedError(_TEXTS.error("cannot-write", path=str(path), cause=system_cause(error))) from None


def _replace_through_draft(target: Path, content: bytes) -> None:
    draft = target.with_name(f".stdcalc-{secrets.token_hex(6)}.tmp")
    try:
        with draft.open("xb") as stream:
            stream.write(content)
            stream.flush()
            os.fsync(stream.fileno())
        if target.exists():
            draft.chmod(target.stat().st_mode)
        draft.replace(target)
    finally:
        draft.unlink(missing_ok=True)
