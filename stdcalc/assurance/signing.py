"""Adding a PAdES signature in one row of the sign-off table."""

import datetime
import io
from dataclasses import dataclass
from pathlib import Path
from typing import Any
from urllib.parse import urlsplit

from pyhanko import stamp
from pyhanko.pdf_utils import layout
from pyhanko.pdf_utils.font.opentype import GlyphAccumulatorFactory
from pyhanko.pdf_utils.incremental_writer import IncrementalPdfFileWriter
from pyhanko.pdf_utils.text import TextBoxStyle
from pyhanko.sign import fields, signers, timestamps

from stdcalc.assurance.keys import common_name, load_signer
from stdcalc.assurance.signatures import read_signatures
from stdcalc.assurance.verification import change_after_signing, check_content, name_mismatch, read_report
from stdcalc.case.document import role_key
from stdcalc.document.words import REPORT_TEXTS, role_title
from stdcalc.errors import StdcalcError, quoted, suggestion
from stdcalc.files import write_atomically
from stdcalc.pdf.fields import by_field
from stdcalc.pdf.stored import StoredPdf
from stdcalc.report.resources import PAGE_FONTS

_STAMP_POINTS, _STAMP_CHARACTERS = 9, 52
_TIME_STAMP_SECONDS = 15


class UnsoundReportError(StdcalcError):
    """The report fails a check, and must not be signed."""


@dataclass(frozen=True)
class Signed:
    role: str
    signer: str
    warnings: list[str]
    unsigned: list[str]


def sign(
    path: Path, role: str, key: Path, passphrase: str, time_stamp_url: str | None, template: Path | None
) -> Signed:
    """The file is replaced whole, and only once everything has succeeded."""
    content, signer = read_report(path), load_signer(key, passphrase)
    if time_stamp_url and urlsplit(time_stamp_url).scheme not in ("http", "https"):
        raise StdcalcError(f"{quoted(time_stamp_url)} is not the http:// or https:// address of a time-stamp service")
    checked = check_content(path, content, template)
    faults = [finding.text for finding in checked.findings if finding.state == "failed"]
    if checked.trace is None or faults:
        raise UnsoundReportError(f"{path}: not signed: " + "\n".join(faults))
    roles = by_field(checked.trace.document.signoff)
    field = next(
        (field for field, person in roles.items() if person.role.casefold() == role_key(role).casefold()), None
    )
    if field is None:
        raise StdcalcError(
            f"{path}: the report has no role {quoted(role)}; {suggestion(role, [p.role for p in roles.values()])}"
        )
    earlier = read_signatures(content, [])
    if change := change_after_signing(earlier):
        raise UnsoundReportError(f"{path}: not signed: the file was {change}")
    for signature in earlier:
        if signature.field == field:
            raise StdcalcError(f"{path}: the role {roles[field].role} is already signed, by {signature.signer}")

    name, language = common_name(signer.signing_cert.subject), StoredPdf(content).rendering().language
    signed = _with_signature(content, field, role_title(roles[field].role, language), signer, language, time_stamp_url)
    if read_report(path) != content:
        raise StdcalcError(f"{path}: not signed: the file changed meanwhile; sign it again")
    write_atomically(path, signed)

    warnings = [
        f"{finding.subject.lower()} {finding.state}: {finding.text}"
        for finding in checked.findings
        if finding.state != "ok"
    ]
    warnings += filter(None, [name_mismatch(roles[field], name)])
    warnings += [
        f"this key has also signed as {each.field}"
        for each in earlier
        if each.key == signer.signing_cert.public_key.sha256
    ]
    if checked.trace.verdict == "fail":
        warnings.append("the verdict of this report is: fail")
    done = {field, *(signature.field for signature in earlier)}
    return Signed(
        roles[field].role, name, warnings, [person.role for each, person in roles.items() if each not in done]
    )


def _with_signature(content: bytes, field: str, reason: str, signer: Any, language: str, url: str | None) -> bytes:
    now, certificate = datetime.datetime.now(datetime.UTC), signer.signing_cert
    lines = [
        common_name(certificate.subject),
        REPORT_TEXTS.text(
            "stamp.signed", time=f"{now:%d.%m.%Y %H:%M}" if language == "uk" else f"{now:%Y-%m-%d %H:%M}"
        ).say(language),
        REPORT_TEXTS.text("stamp.issuer", issuer=common_name(certificate.issuer)).say(language),
    ]
    margins = layout.Margins(left=4, right=2, top=1, bottom=1)
    style = stamp.TextStampStyle(
        stamp_text="%(text)s",
        border_width=0,
        # pyHanko's own font garbles Cyrillic, and it misplaces fonts that do not have 1000 units to the em.
        text_box_style=TextBoxStyle(
            font=GlyphAccumulatorFactory(str(PAGE_FONTS["symbol"]), font_size=_STAMP_POINTS),
            font_size=_STAMP_POINTS,
            leading=10,
        ),
        inner_content_layout=layout.SimpleBoxLayoutRule(
            layout.AxisAlignment.ALIGN_MIN, layout.AxisAlignment.ALIGN_MID, margins
        ),
    )
    text = "\n".join(line if len(line) <= _STAMP_CHARACTERS else line[: _STAMP_CHARACTERS - 1] + "…" for line in lines)
    metadata = signers.PdfSignatureMetadata(field_name=field, reason=reason, subfilter=fields.SigSeedSubFilter.PADES)
    stamper = timestamps.HTTPTimeStamper(url, timeout=_TIME_STAMP_SECONDS) if url else None
    output = io.BytesIO()
    try:
        signers.PdfSigner(metadata, signer, timestamper=stamper, stamp_style=style).sign_pdf(
            IncrementalPdfFileWriter(io.BytesIO(content)),
            existing_fields_only=True,
            appearance_text_params={"text": text},
            output=output,
        )
    except Exception as error:
        cause = f"the time-stamp service at {quoted(url)} or the signing failed" if url else "signing failed"
        raise StdcalcError(f"not signed: {cause}: {quoted(error)}") from None
    return output.getvalue()
