"""Running cases against their `expect:`, and the outcome as JUnit XML."""

from collections.abc import Sequence
from dataclasses import dataclass
from pathlib import Path
from xml.etree import ElementTree

from stdcalc.api import calculate
from stdcalc.errors import StdcalcError, printable
from stdcalc.trace.records import Expectation

NO_EXPECTATION = "the case has no 'expect:', so it checks nothing"


@dataclass(frozen=True)
class Check:
    case: Path
    expectations: tuple[Expectation, ...] = ()
    error: str = ""

    @property
    def passed(self) -> bool:
        return bool(self.expectations) and all(item.met for item in self.expectations)


def check_case(case: Path) -> Check:
    try:
        return Check(case, calculate(case).expectations)
    except StdcalcError as error:
        return Check(case, error=str(error))


def label(item: Expectation) -> str:
    return f"{item.name} [{item.row_label.en}]" if item.row_label else item.name


def junit(checks: Sequence[Check]) -> bytes:
    """One test for each case."""
    errors = sum(bool(check.error) for check in checks)
    counts = {"tests": len(checks), "errors": errors, "failures": sum(not check.passed for check in checks) - errors}
    attributes = {name: str(count) for name, count in counts.items()}
    root = ElementTree.Element("testsuites", attributes)
    suite = ElementTree.SubElement(root, "testsuite", attributes, name="stdcalc check")
    for check in checks:
        test = ElementTree.SubElement(suite, "testcase", classname="stdcalc", name=printable(str(check.case)))
        if not check.passed:
            missed = [
                f"{label(item)}: expected {item.expected}, got {item.got}"
                for item in check.expectations
                if not item.met
            ]
            text = printable(check.error or "\n".join(missed) or NO_EXPECTATION)
            ElementTree.SubElement(
                test, "error" if check.error else "failure", message=text.splitlines()[0]
            ).text = text
    ElementTree.indent(root)
    return bytes(ElementTree.tostring(root, encoding="utf-8", xml_declaration=True)) + b"\n"
