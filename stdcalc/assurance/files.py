"""Reading the files that `sign`, `renew` and `verify` are given, with errors that name them."""

import datetime
from collections.abc import Iterator, Sequence
from contextlib import contextmanager
from pathlib import Path

from stdcalc import limits
from stdcalc.api import read_file
from stdcalc.assurance.signatures.certificates import read_certificates
from stdcalc.assurance.signatures.revocation import RevocationData, read_revocation_lists
from stdcalc.assurance.signatures.validation import Trust
from stdcalc.assurance.verification import Verification, verify
from stdcalc.errors import Place, UnplacedError, refusal
from stdcalc.pdf.stored import NotAReportError


@contextmanager
def naming_in_errors(path: Path, kind: type[UnplacedError] = UnplacedError) -> Iterator[None]:
    """An error of this kind that is raised inside becomes a refusal that names the file."""
    try:
        yield
    except kind as error:
        raise refusal(Place(str(path)), error) from None


def read_trust(root_files: Sequence[Path], list_files: Sequence[Path], as_of: datetime.datetime | None = None) -> Trust:
    roots = []
    for path in root_files:
        with naming_in_errors(path):
            roots += read_certificates(read_file(path, limits.CASE_BYTES))
    revocation = RevocationData()
    for path in list_files:
        with naming_in_errors(path):
            revocation += read_revocation_lists(read_file(path, limits.FILE_BYTES))
    return Trust(roots, revocation, as_of)


def read_report(path: Path) -> bytes:
    return read_file(path, limits.UNPACKED_BYTES)


def verify_file(path: Path, content: bytes, trust: Trust, template: Path | None) -> Verification:
    with naming_in_errors(path, NotAReportError):
        return verify(content, trust, template)
