"""An empty signature field in each row of the sign-off table, placed when the PDF is written."""

from collections.abc import Sequence
from typing import Any

from stdcalc.errors import StdcalcError
from stdcalc.trace.document import Signatory

_POINTS_PER_PIXEL = 0.75
_PRINTABLE = 4


def by_field(signoff: Sequence[Signatory]) -> dict[str, Signatory]:
    return {_field_name(index, signatory): signatory for index, signatory in enumerate(signoff)}


def _field_name(index: int, signatory: Signatory) -> str:
    plain = signatory.role.isascii() and signatory.role.replace("-", "").isalpha()
    return signatory.role if plain else f"role-{index + 1}"


def add_fields(document: Any, pdf: Any, signoff: Sequence[Signatory]) -> None:
    import pydyf

    fields = pydyf.Array()
    for index, name in enumerate(by_field(signoff)):
        anchor = f"signature-{index + 1}"
        number = next((number for number, page in enumerate(document.pages) if anchor in page.anchors), None)
        if number is None:
            raise StdcalcError(f"the template has no element with id '{anchor}'; each role needs one to sign in")
        page, reference = document.pages[number], list(pdf.page_references)[number]
        left, top, right, bottom = (round(edge * _POINTS_PER_PIXEL, 2) for edge in page.anchors[anchor])
        height = round(page.height * _POINTS_PER_PIXEL, 2)
        # PDF/A wants an appearance even for an empty field.
        box = pydyf.Array([0, 0, round(right - left, 2), round(bottom - top, 2)])
        blank = pydyf.Stream([b""], {"Type": "/XObject", "Subtype": "/Form", "BBox": box})
        pdf.add_object(blank)
        field = pydyf.Dictionary(
            {
                "Type": "/Annot",
                "Subtype": "/Widget",
                "FT": "/Sig",
                "T": pydyf.String(name),
                "F": _PRINTABLE,
                "P": reference,
                "Rect": pydyf.Array([left, round(height - bottom, 2), right, round(height - top, 2)]),
                "AP": pydyf.Dictionary({"N": blank.reference}),
            }
        )
        pdf.add_object(field)
        pdf.objects[int(reference.split()[0])].setdefault("Annots", pydyf.Array()).append(field.reference)
        fields.append(field.reference)
    form = pydyf.Dictionary({"Fields": fields})
    pdf.add_object(form)
    pdf.catalog["AcroForm"] = form.reference
