"""An office whose three people sign a small report, and the means of tampering with one."""

import io
from dataclasses import dataclass
from functools import cache
from pathlib import Path

from pyhanko.pdf_utils import generic
from pyhanko.pdf_utils.incremental_writer import IncrementalPdfFileWriter

from stdcalc.assurance.signatures.record import PageRecord
from stdcalc.assurance.signatures.writing import with_signature
from stdcalc.report import render
from stdcalc.version import __version__
from tests import pki
from tests.support import calculate

ROLES = ("prepared", "checked", "approved")
NAMES = ("A. Author", "Ґанна Їжак-Євенко", "C. Approver")
UNCHECKED = PageRecord(__version__, made_again=False, template="")
MADE_AGAIN = PageRecord(__version__, made_again=True, template="")

_rendered = {}


@dataclass
class Office:
    """`stages[n]` is the report with n signatures."""

    root: pki.Identity
    trust: Path
    people: list[pki.Identity]
    keys: list[Path]
    stages: list[bytes]


def small_trace(roles=("prepared",), names=(), limit="<= 50 mm", **more):
    """Its answer names 42 mm."""
    signoff = [{"role": role} for role in roles]
    for person, name in zip(signoff, names, strict=False):
        person["name"] = name
    document = {"signoff": signoff} | more.pop("document", {})
    steps = [{"name": "y", "formula": "2*x"}]
    return calculate("worksheet", {"x": "21 mm"}, steps=steps, require={"y": limit}, document=document, **more)


def render_once(trace, language, template, *, pdf):
    """The same trace gives the same bytes, so the tests need not wait for it twice."""
    key = (trace.digest, language, template)
    if key not in _rendered:
        _rendered[key] = render(trace, language, template, pdf=pdf)
    return _rendered[key]


def report_of(trace, template=None):
    return render_once(trace, trace.language, template, pdf=True)


@cache
def one_role_report():
    return report_of(small_trace())


def signed_blindly(content, person, field="prepared", record=UNCHECKED, url=None):
    """Signed without any of the checks of `sign`."""
    return with_signature(
        content, person.signer(), field=field, reason="", stamp_lines=["Signed"], record=record, time_stamp_url=url
    )


def updated(content, change):
    """The PDF with one more revision."""
    writer = IncrementalPdfFileWriter(io.BytesIO(content))
    change(writer)
    output = io.BytesIO()
    writer.write(output)
    return output.getvalue()


def add_stream(writer, data, **entries):
    dictionary = {generic.pdf_name(f"/{key}"): value for key, value in entries.items()}
    return writer.add_object(generic.StreamObject(dictionary, stream_data=data))


def drawn_over(content, instructions):
    """The instructions count in points from the lower left corner of page one."""

    def change(writer):
        writer.add_stream_to_page(0, add_stream(writer, b"q\n"), prepend=True)
        writer.add_stream_to_page(0, add_stream(writer, b"\nQ " + instructions))

    return updated(content, change)


def with_attachment_changed(content, name, old, new):
    def change(writer):
        names = writer.root["/Names"]["/EmbeddedFiles"]["/Names"]
        streams = names[list(names).index(name) + 1].get_object()["/EF"]
        data = streams["/F"].data
        assert old in data
        changed = add_stream(writer, data.replace(old, new))
        for key in list(streams):
            streams[key] = changed
        writer.update_container(streams)

    return updated(content, change)


def claiming_other_libraries(content):
    """The PDF says that another WeasyPrint laid it out, which excuses any difference in its pages."""
    return with_attachment_changed(content, "rendering.json", b'"weasyprint": "', b'"weasyprint": "1')


def last_line(outcome):
    return outcome.out.splitlines()[-1]
