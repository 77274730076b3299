"""Freezes the trace and the signed report of `tests/fixtures/release-VERSION/case.yaml`, for this version.

Every later version must open and verify them. They are made once, with throw-away keys, and never written over.
"""

import os
import subprocess
import sys
from pathlib import Path
from tempfile import TemporaryDirectory

import stdcalc
from tests import pki

FOLDER = Path(__file__).parent.parent / "tests" / "fixtures" / f"release-{stdcalc.__version__}"
# The signatures carry no time stamp, so they verify only while the certificates last.
VALID_DAYS = (-1, 100 * 365)


def main() -> None:
    report = FOLDER / "signed.pdf"
    if report.exists() or not (FOLDER / "case.yaml").exists():
        sys.exit(f"{FOLDER} must hold a case.yaml, and no report yet")
    trace = stdcalc.calculate(FOLDER / "case.yaml")
    (FOLDER / "trace.json").write_text(trace.to_json(), "utf-8")
    stdcalc.write_report(trace, report)

    root = pki.identity("Fixture root", days=VALID_DAYS, is_authority=True)
    root.save_certificate(FOLDER / "root.pem")
    environment = os.environ | {"STDCALC_KEY_PASSPHRASE": pki.PASSPHRASE}
    with TemporaryDirectory() as keys:
        for person in trace.document.signoff:
            key = pki.identity(person.name, root, days=VALID_DAYS).save(Path(keys) / "key.p12")
            command = [sys.executable, "-m", "stdcalc", "sign", report, "--role", person.role, "--key", key]
            subprocess.run(command, env=environment, check=True)


if __name__ == "__main__":
    main()
