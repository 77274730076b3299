"""Appending a signature, or a time stamp of the whole document, to a PDF."""

import io
from typing import Any
from urllib.parse import urlsplit

from pyhanko.pdf_utils.incremental_writer import IncrementalPdfFileWriter
from pyhanko.sign import fields, signers, timestamps

from stdcalc.assurance.signatures.record import PageRecord
from stdcalc.assurance.signatures.stamp import stamp_style
from stdcalc.assurance.texts import TEXTS
from stdcalc.errors import StdcalcError, quoted

NETWORK_SECONDS = 15


def check_address(url: str) -> None:
    try:
        is_address = urlsplit(url).scheme in ("http", "https")
    except ValueError:
        is_address = False
    if not is_address:
        raise StdcalcError(TEXTS.error("not-an-address", url=quoted(url)))


def _writer(content: bytes) -> IncrementalPdfFileWriter:
    # Not strict, since another program may have signed before.
    return IncrementalPdfFileWriter(io.BytesIO(content), strict=False)


def with_signature(
    content: bytes,
    signer: Any,
    *,
    field: str,
    reason: str,
    stamp_lines: list[str],
    record: PageRecord,
    time_stamp_url: str | None = None,
) -> bytes:
    metadata = signers.PdfSignatureMetadata(
        field_name=field,
        reason=reason,
        subfilter=fields.SigSeedSubFilter.PADES,
        app_build_props=record.as_build_properties(),
    )
    stamper = timestamps.HTTPTimeStamper(time_stamp_url, timeout=NETWORK_SECONDS) if time_stamp_url else None
    output = io.BytesIO()
    try:
        signers.PdfSigner(metadata, signer, timestamper=stamper, stamp_style=stamp_style()).sign_pdf(
            _writer(content),
            existing_fields_only=True,
            appearance_text_params={"text": "\n".join(stamp_lines)},
            output=output,
        )
    except Exception as error:
        cause = quoted(str(error) or repr(error))
        if time_stamp_url:
            raise StdcalcError(TEXTS.error("stamped-signing-fails", url=quoted(time_stamp_url), cause=cause)) from None
        raise StdcalcError(TEXTS.error("signing-fails", cause=cause)) from None
    return output.getvalue()


def with_document_time_stamp(content: bytes, url: str) -> bytes:
    stamper = signers.PdfTimeStamper(timestamps.HTTPTimeStamper(url, timeout=NETWORK_SECONDS))
    output = io.BytesIO()
    try:
        stamper.timestamp_pdf(_writer(content), "sha256", output=output)
    except Exception as error:
        raise StdcalcError(TEXTS.error("time-stamp-fails", url=quoted(url), cause=quoted(error))) from None
    return output.getvalue()
