"""Running cases against their `expect:`, and the outcome as JUnit XML."""

from collections.abc import Sequence
from dataclasses import dataclass
from pathlib import Path
from xml.etree import ElementTree

from stdcalc.api import calculate
from stdcalc.assurance.texts import TEXTS
from stdcalc.errors import StdcalcError, printable
from stdcalc.messages import Text
from stdcalc.trace.records import Expectation


@dataclass(frozen=True)
class CheckedCase:
    case: Path
    expectations: tuple[Expectation, ...] = ()
    error: StdcalcError | None = None

    @property
    def passed(self) -> bool:
        return bool(self.expectations) and all(item.met for item in self.expectations)

    @property
    def shortfall(self) -> Text:
        """Why a case that ran does not pass."""
        if not self.expectations:
            return TEXTS.text("check.nothing-expected")
        missed = [item for item in self.expectations if not item.met]
        lines = [TEXTS.text("check.missed", name=label(item), expected=item.expected, got=item.got) for item in missed]
        return Text.joined("\n", lines)


def check_case(case: Path) -> CheckedCase:
    try:
        return CheckedCase(case, calculate(case).expectations)
    except StdcalcError as error:
        return CheckedCase(case, error=error)


def label(item: Expectation) -> Text:
    return Text.of(item.name, " [", item.row_label, "]") if item.row_label else Text.of(item.name)


def junit(checked: Sequence[CheckedCase], language: str) -> bytes:
    """One test for each case."""
    errors = sum(each.error is not None for each in checked)
    failures = sum(not each.passed for each in checked) - errors
    counts = {"tests": str(len(checked)), "errors": str(errors), "failures": str(failures)}
    root = ElementTree.Element("testsuites", counts)
    suite = ElementTree.SubElement(root, "testsuite", counts, name="stdcalc check")
    for each in checked:
        test = ElementTree.SubElement(suite, "testcase", classname="stdcalc", name=printable(str(each.case)))
        if each.error is not None:
            _add_fault(test, "error", str(each.error))
        elif not each.passed:
            _add_fault(test, "failure", each.shortfall.say(language))
    ElementTree.indent(root)
    return bytes(ElementTree.tostring(root, encoding="utf-8", xml_declaration=True)) + b"\n"


def _add_fault(test: ElementTree.Element, tag: str, text: str) -> None:
    text = printable(text)
    fault = ElementTree.SubElement(test, tag, message=text.splitlines()[0])
    fault.text = text
