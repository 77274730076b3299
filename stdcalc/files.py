"""Reading and writing whole files, with refusals that name the cause."""

import os
import secrets
from collections.abc import Iterable
from pathlib import Path

from stdcalc.errors import UnplacedError
from stdcalc.limits import MEGABYTE


def shipped(folder: str) -> Path:
    """`templates` or `cases`: inside the package when installed from a wheel, beside it in a checkout."""
    package = Path(__file__).parent
    installed = package / "shipped" / folder
    return installed if installed.is_dir() else package.parent / folder


def case_files(paths: Iterable[Path]) -> list[Path]:
    """The paths, each once, with every folder replaced by the YAML files under it."""
    found: dict[str, Path] = {}
    for path in paths:
        files = [path]
        if os.path.isdir(path):  # noqa: PTH112
            below = [file for file in path.rglob("*") if file.suffix.lower() in (".yaml", ".yml")]
            files = sorted(file for file in below if not any(part[0] == "." for part in file.relative_to(path).parts))
            if not files:
                raise UnplacedError(f"{path}: this folder holds no .yaml case")
        for file in files:
            found.setdefault(os.path.realpath(file), file)
    return list(found.values())


def read_bytes(path: Path, limit: int) -> bytes:
    try:
        if path.is_dir():
            raise UnplacedError("this is a folder; name a file")
        # A device or a pipe could block or never end.
        if path.exists() and not path.is_file():
            raise UnplacedError("this is not an ordinary file; name a file")
        with path.open("rb") as stream:
            content = stream.read(min(os.fstat(stream.fileno()).st_size, limit) + 1)
    except FileNotFoundError:
        raise UnplacedError("no such file; check the name and the folder") from None
    except OSError as error:
        raise UnplacedError(f"cannot be read: {error.strerror}") from None
    check_size(len(content), limit)
    return content


def check_size(size: int, limit: int) -> None:
    if size > limit:
        raise UnplacedError(f"the file is larger than the limit of {limit // MEGABYTE} MB")


def write_atomically(path: Path, content: bytes) -> None:
    """Replace `path` whole or not at all."""
    try:
        target = path.resolve()
        if target.exists() and not target.is_file():
            raise UnplacedError(f"{path}: cannot be written: it is not an ordinary file; choose another name")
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
    except OSError as error:
        raise UnplacedError(
            f"{path}: cannot be written: {error.strerror}; choose an existing folder that you may write to, "
            "and close the file in other programs"
        ) from None
