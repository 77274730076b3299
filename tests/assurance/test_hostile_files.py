"""Damaged files, files built to exhaust a reader, and seeded changes to a signed report."""

import io
import random
import re
import zlib
from contextlib import suppress

import pypdf
import pytest
from pyhanko.pdf_utils import generic

from stdcalc import limits
from stdcalc.assurance.conclusion import conclude
from stdcalc.assurance.pages import PageCheck
from stdcalc.assurance.signatures.validation import Trust
from stdcalc.assurance.verification import verify as verify_bytes
from stdcalc.pdf.stored import NotAReportError
from tests.assurance.office import (
    add_stream,
    claiming_other_libraries,
    drawn_over,
    last_line,
    one_role_report,
    updated,
    with_attachment_changed,
)


def pdf_object(text):
    return generic.read_object(io.BytesIO(text.encode() + b" "), generic.TrailerReference(None))


def set_entry(writer, container, key, value):
    container[generic.pdf_name(key)] = pdf_object(value) if isinstance(value, str) else value
    writer.update_container(container)


def page_of(writer, index=0):
    return writer.find_page_for_modification(index)[0].get_object()


def written(writer):
    stream = io.BytesIO()
    writer.write(stream)
    return stream.getvalue()


def test_a_foreign_pdf(verify):
    writer = pypdf.PdfWriter()
    writer.add_blank_page(100, 100)
    outcome = verify(written(writer))
    assert outcome.status == 2
    assert "not a stdcalc report" in outcome.err


def test_a_file_that_is_no_pdf(verify):
    assert "this is not a PDF" in verify(b"procedure: worksheet").err


def test_half_a_file(verify, office):
    outcome = verify(office.stages[3][:9000])
    assert outcome.status == 1
    assert "damaged" in last_line(outcome)


def encrypted(content):
    writer = pypdf.PdfWriter(clone_from=io.BytesIO(content))
    writer.encrypt("")
    return written(writer)


def endless_revisions(content):
    return content + content[content.rindex(b"startxref") :] * (limits.PDF_REVISIONS + 1)


def billions_of_pages(content):
    def change(writer):
        branch = writer.root.raw_get("/Pages")
        for _ in range(10):
            kids = generic.ArrayObject([branch] * 10)
            branch = writer.add_object(generic.DictionaryObject({**pdf_object("<</Type/Pages>>"), "/Kids": kids}))
        set_entry(writer, writer.root, "/Pages", branch)

    return updated(content, change)


def forms_that_draw_forms(content):
    def change(writer):
        form = pdf_object("/Form")
        box = pdf_object("[0 0 9 9]")
        inner = add_stream(writer, b"0 0 1 1 re f", Subtype=form, BBox=box)
        for _ in range(8):
            resources = pdf_object("<</XObject<<>>>>")
            resources["/XObject"]["/Inner"] = inner
            inner = add_stream(writer, b"/In#6Eer Do " * 10, Subtype=form, BBox=box, Resources=resources)
        resources = pdf_object("<</XObject<<>>>>")
        resources["/XObject"]["/Outer"] = inner
        writer.add_stream_to_page(0, add_stream(writer, b" /Outer Do"), resources)

    return claiming_other_libraries(updated(content, change))


def a_page_that_unpacks_hugely(content):
    def change(writer):
        packed = zlib.compress(b" " * 2 * limits.PAGE_DRAWING_BYTES, 1)
        stream = generic.StreamObject(pdf_object("<</Filter/FlateDecode>>"), encoded_data=packed)
        writer.add_stream_to_page(0, writer.add_object(stream))

    return claiming_other_libraries(updated(content, change))


def packed_hugely(writer):
    packed = zlib.compress(bytes(80 * limits.MEGABYTE), 1)
    return writer.add_object(generic.StreamObject(pdf_object("<</Filter/FlateDecode>>"), encoded_data=packed))


def validation_data_that_unpack_hugely(content):
    def change(writer):
        store = generic.DictionaryObject({"/CRLs": generic.ArrayObject([packed_hugely(writer)])})
        set_entry(writer, writer.root, "/DSS", store)

    return updated(content, change)


def an_attachment_that_unpacks_hugely(content):
    def change(writer):
        streams = writer.root["/Names"]["/EmbeddedFiles"]["/Names"][1].get_object()["/EF"]
        set_entry(writer, streams, "/F", packed_hugely(writer))

    return updated(content, change)


def endless_signatures(content):
    def change(writer):
        signed = [pdf_object(f"<</FT/Sig/T(s{number})/V<</Type/Sig>>>>") for number in range(limits.PDF_REVISIONS + 1)]
        set_entry(writer, writer.root["/AcroForm"], "/Fields", generic.ArrayObject(map(writer.add_object, signed)))

    return updated(content, change)


@pytest.mark.parametrize(
    ("build", "cause"),
    [
        (encrypted, "encrypted"),
        (endless_revisions, "limit of 100 revisions"),
        (billions_of_pages, "pages"),
        (forms_that_draw_forms, "more to draw than the limit"),
        (a_page_that_unpacks_hugely, "more to draw than the limit"),
        (validation_data_that_unpack_hugely, "unpacks to more than the limit"),
        (an_attachment_that_unpacks_hugely, "unpacks to more than the limit"),
        (endless_signatures, "limit of 100 signatures"),
    ],
)
def test_a_file_beyond_the_limits_is_refused_unread(build, cause, verify):
    outcome = verify(build(one_role_report()))
    assert outcome.status == 1
    assert cause in outcome.out
    assert "could not be checked" in last_line(outcome)


def test_a_small_page_that_would_be_drawn_for_days_is_given_up(verify, office, monkeypatch):
    def change(writer):
        tiling = pdf_object("<</PatternType 1/PaintType 1/TilingType 1/BBox[0 0 500 500]/XStep 0.01/YStep 0.01>>")
        resources = pdf_object("<</Pattern<<>>>>")
        resources["/Pattern"]["/Fine"] = writer.add_object(generic.StreamObject(tiling, stream_data=b"0 0 1 1 re f"))
        writer.add_stream_to_page(0, add_stream(writer, b" /Pattern cs /Fine scn 0 0 4000 4000 re f"), resources)

    with monkeypatch.context() as patch:
        patch.setattr(limits, "DRAWING_SECONDS", 0.3)
        outcome = verify(claiming_other_libraries(updated(one_role_report(), change)))
    assert "more to draw than the limit" in outcome.out
    assert verify(office.stages[3]).status == 0


def test_a_case_that_was_swapped_is_not_computed(verify, office):
    outcome = verify(with_attachment_changed(office.stages[3], "case.yaml", b"21 mm", b"22 mm"))
    assert last_line(outcome).endswith("has been altered; no verdict could be computed.")


# Each of these makes one change that a reader could see, at a place that `chance` picks.


def somewhere(chance):
    left = chance.randrange(40, 400)
    bottom = chance.randrange(400, 750)
    return f"[{left} {bottom} {left + 150} {bottom + 40}]"


def a_mark_on_the_page(content, chance):
    return drawn_over(content, f"0 g {chance.randrange(590)} {chance.randrange(840)} 2 2 re f".encode())


def an_annotation(content, chance):
    kind = chance.choice(["FreeText", "Square", "Stamp", "Link", "Widget/FT/Sig/T(x)", "Widget/FT/Tx/T(x)"])

    def change(writer):
        annotation = pdf_object(f"<</Type/Annot/Subtype/{kind}/F 4/Rect{somewhere(chance)}/AP<<>>>>")
        annotation["/AP"]["/N"] = add_stream(writer, b"1 g 0 0 9 9 re f", BBox=pdf_object("[0 0 9 9]"))
        writer.register_annotation(writer.find_page_for_modification(0)[0], writer.add_object(annotation))

    return updated(content, change)


def a_stamp_moved_hidden_or_redrawn(content, chance):
    def change(writer):
        field = chance.choice(list(writer.root["/AcroForm"]["/Fields"])).get_object()
        redrawn = generic.DictionaryObject({"/N": add_stream(writer, b"0 0 9 9 re f", BBox=pdf_object("[0 0 9 9]"))})
        set_entry(writer, field, *chance.choice([("/Rect", somewhere(chance)), ("/F", "2"), ("/AP", redrawn)]))

    return updated(content, change)


def a_page_turned_cut_or_emptied(content, chance):
    entries = [("/Rotate", "180"), ("/CropBox", somewhere(chance)), ("/Contents", "[]"), ("/Resources", "<<>>")]
    return updated(content, lambda writer: set_entry(writer, page_of(writer), *chance.choice(entries)))


def a_page_shown_twice(content, _):
    def change(writer):
        pages = writer.root["/Pages"]
        set_entry(writer, pages, "/Kids", generic.ArrayObject([*pages["/Kids"], pages["/Kids"].raw_get(0)]))
        set_entry(writer, pages, "/Count", str(pages["/Count"] + 1))

    return updated(content, change)


def two_fonts_swapped(content, chance):
    def change(writer):
        fonts = page_of(writer)["/Resources"]["/Font"]
        one, other = chance.sample(sorted(fonts), 2)
        set_entry(writer, fonts, one, fonts.raw_get(other))

    return updated(content, change)


def the_pages_drawing_struck_from_the_index(content, chance):
    """Some readers then draw nothing, while others still find the object."""
    number = pypdf.PdfReader(io.BytesIO(content)).pages[0].raw_get("/Contents").idnum
    trailer = pypdf.PdfReader(io.BytesIO(content)).trailer
    previous = int(re.findall(rb"startxref\s+(\d+)", content)[-1])
    links = f"/Root {trailer.raw_get('/Root').idnum} 0 R/Info {trailer.raw_get('/Info').idnum} 0 R"
    entry = chance.choice(["0000000000 00001 f", "0000000000 65535 f", "0000000015 00001 n", "0000000015 00000 n"])
    table = f"xref\n{number} 1\n{entry} \ntrailer\n<</Size {trailer['/Size']}{links}/Prev {previous}>>\n"
    return content + f"{table}startxref\n{len(content)}\n%%EOF\n".encode()


def an_attachment_edited(content, chance):
    edits = [
        ("case.yaml", b"21 mm", b"20 mm"),
        ("trace.json", b'"pass"', b'"none"'),
        ("rendering.json", b'"en"', b'"uk"'),
    ]
    return with_attachment_changed(content, *chance.choice(edits))


def an_attachment_renamed_or_doubled(content, chance):
    def change(writer):
        names = writer.root["/Names"]["/EmbeddedFiles"]["/Names"]
        file = names[chance.randrange(1, len(names), 2)].get_object()
        if chance.random() < 0.5:
            set_entry(writer, file, "/UF", "(other.txt)")
        else:
            set_entry(writer, file["/EF"], "/UF", add_stream(writer, b"other"))

    return updated(content, change)


def an_attachment_described_otherwise(content, _):
    def change(writer):
        set_entry(writer, writer.root["/Names"]["/EmbeddedFiles"]["/Names"][1].get_object(), "/Desc", "(Withdrawn)")

    return updated(content, change)


def the_catalogue_changed(content, chance):
    entries = [
        ("/OpenAction", "<</S/JavaScript/JS(app.alert\\(1\\))>>"),
        ("/OCProperties", "<</OCGs[]/D<<>>>>"),
        ("/Outlines", "<</First<</Title(Approved)>>>>"),
        ("/PageLabels", "<</Nums[0<</P(Draft)>>]>>"),
    ]
    return updated(content, lambda writer: set_entry(writer, writer.root, *chance.choice(entries)))


def the_title_changed(content, _):
    return updated(content, lambda writer: set_entry(writer, writer.trailer["/Info"], "/Title", "(Other)"))


def a_signed_byte_flipped(content, chance):
    """Anywhere but in the last signature's own value, which is padded with zeros that mean nothing."""
    gap_start, gap_end = map(int, re.findall(rb"/ByteRange \[0 (\d+) (\d+)", content)[-1])
    place = chance.choice([*range(gap_start), *range(gap_end, len(content))])
    return content[:place] + bytes([content[place] ^ (1 << chance.randrange(8))]) + content[place + 1 :]


def cut_short(content, chance):
    return content[: chance.randrange(len(content) - 8)]


MUTATIONS = {
    a_mark_on_the_page: 2,
    an_annotation: 8,
    a_stamp_moved_hidden_or_redrawn: 5,
    a_page_turned_cut_or_emptied: 5,
    a_page_shown_twice: 1,
    two_fonts_swapped: 1,
    the_pages_drawing_struck_from_the_index: 6,
    an_attachment_edited: 4,
    an_attachment_renamed_or_doubled: 3,
    an_attachment_described_otherwise: 1,
    the_catalogue_changed: 5,
    the_title_changed: 1,
    a_signed_byte_flipped: 12,
    cut_short: 4,
}


@pytest.fixture
def is_verified_by_signatures(office, monkeypatch):
    """The pages are not looked at, so the signatures alone must find a change."""
    monkeypatch.setattr("stdcalc.assurance.verification.check_pages", lambda *_: PageCheck([]))
    trust = Trust([office.root.asn1_certificate])
    return lambda content: conclude(verify_bytes(content, trust)).is_verified


@pytest.mark.parametrize(("mutate", "count"), MUTATIONS.items(), ids=[mutate.__name__ for mutate in MUTATIONS])
def test_every_change_that_a_reader_could_see_is_found(mutate, count, office, is_verified_by_signatures):
    mutants = {mutate(office.stages[3], random.Random(seed)): seed for seed in range(count)}
    for mutant, seed in mutants.items():
        with suppress(NotAReportError):
            assert not is_verified_by_signatures(mutant), f"seed {seed}"


def test_a_revision_that_changes_nothing_is_no_mutation(office, is_verified_by_signatures):
    assert is_verified_by_signatures(updated(office.stages[3], lambda writer: add_stream(writer, b"unused")))


def test_a_revision_that_changes_nothing_passes_strict(verify, office):
    assert verify(updated(office.stages[3], lambda writer: add_stream(writer, b"unused")), "--strict").status == 0
