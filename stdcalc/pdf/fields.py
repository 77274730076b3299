"""An empty signature field in each row of the sign-off table, placed when the PDF is written."""

from collections.abc import Sequence
from typing import Any

from stdcalc.errors import StdcalcError
from stdcalc.messages import Catalogue
from stdcalc.trace.document import Signatory, signature_anchor

_TEXTS = Catalogue.beside(__file__)
_POINTS_PER_PIXEL = 0.75
_PRINTABLE = 4


def by_field(signoff: Sequence[Signatory]) -> dict[str, Signatory]:
    return {_field_name(index, signatory): signatory for index, signatory in enumerate(signoff)}


def _field_name(index: int, signatory: Signatory) -> str:
    is_plain = signatory.role.isascii() and signatory.role.replace("-", "").isalpha()
    return signatory.role if is_plain else f"role-{index + 1}"


def add_fields(document: Any, pdf: Any, signoff: Sequence[Signatory]) -> None:
    """`document` is WeasyPrint's layout, and `pdf` the pydyf file that it is writing."""
    import pydyf

    fields = pydyf.Array()
    for row, name in enumerate(by_field(signoff)):
        anchor = signature_anchor(row)
        places = [index for index, page in enumerate(document.pages) if anchor in page.anchors]
        if not places:
            raise StdcalcError(_TEXTS.error("no-place-to-sign", anchor=anchor))
        page_reference = list(pdf.page_references)[places[0]]
        field = _empty_field(pdf, name, _rectangle(document.pages[places[0]], anchor), page_reference)
        page_object = pdf.objects[int(page_reference.split()[0])]
        page_object.setdefault("Annots", pydyf.Array()).append(field.reference)
        fields.append(field.reference)
    form = pydyf.Dictionary({"Fields": fields})
    pdf.add_object(form)
    pdf.catalog["AcroForm"] = form.reference


def _rectangle(page: Any, anchor: str) -> list[float]:
    """Left, bottom, right and top, in points from the lower left corner; WeasyPrint counts pixels from the upper."""
    left, top, right, bottom = (round(edge * _POINTS_PER_PIXEL, 2) for edge in page.anchors[anchor])
    height = round(page.height * _POINTS_PER_PIXEL, 2)
    return [left, round(height - bottom, 2), right, round(height - top, 2)]


def _empty_field(pdf: Any, name: str, rectangle: list[float], page_reference: bytes) -> Any:
    import pydyf

    left, bottom, right, top = rectangle
    # PDF/A wants an appearance even for an empty field.
    box = pydyf.Array([0, 0, round(right - left, 2), round(top - bottom, 2)])
    blank = pydyf.Stream([b""], {"Type": "/XObject", "Subtype": "/Form", "BBox": box})
    pdf.add_object(blank)
    field = pydyf.Dictionary(
        {
            "Type": "/Annot",
            "Subtype": "/Widget",
            "FT": "/Sig",
            "T": pydyf.String(name),
            "F": _PRINTABLE,
            "P": page_reference,
            "Rect": pydyf.Array(rectangle),
            "AP": pydyf.Dictionary({"N": blank.reference}),
        }
    )
    pdf.add_object(field)
    return field
