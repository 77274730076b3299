"""A shipped font inside a PDF, with only the glyphs that are used (ISO 32000-1, 9.7 and 9.10)."""

import hashlib
from collections.abc import Collection
from typing import Any

import pydyf
import uharfbuzz

from stdcalc.document.picture import Face
from stdcalc.render.fonts import font

_UNITS = 1000
_SYMBOLIC = 4
_MOST_ENTRIES_OF_A_BLOCK = 100
# A box that holds every glyph of every shipped font.
_FONT_BOX = (-1100, -800, 2000, 1300)
_UNUSED_TABLES = (b"GSUB", b"GPOS", b"GDEF", b"MATH", b"kern")


def embedded_font(pdf: Any, face: Face, characters: Collection[str]) -> Any:
    """The reference of a font whose codes are the numbers of the glyphs."""
    shipped = font(face)
    # Of the characters that share a glyph, the first is the one that is copied.
    by_glyph = {shipped.glyph(character).number: character for character in sorted(characters, reverse=True)}
    by_glyph = dict(sorted(by_glyph.items()))
    name = f"/{_subset_tag(face, by_glyph)}+{shipped.name}"
    program = _subset(shipped.harfbuzz_face, by_glyph)
    descriptor = {
        "Type": "/FontDescriptor",
        "FontName": name,
        "Flags": _SYMBOLIC,
        "FontBBox": pydyf.Array(_FONT_BOX),
        "ItalicAngle": -16 if face == "serif-italic" else 0,
        "Ascent": 760,
        "Descent": -240,
        "CapHeight": 700,
        "StemV": 80,
        "FontFile2": _added(pdf, pydyf.Stream([program], {"Length1": len(program)}, compress=True)),
    }
    widths = pydyf.Array()
    for number, character in by_glyph.items():
        widths += [number, pydyf.Array([round(shipped.glyph(character).advance * _UNITS, 2)])]
    collection = {"Registry": pydyf.String("Adobe"), "Ordering": pydyf.String("Identity"), "Supplement": 0}
    glyphs = {
        "Type": "/Font",
        "Subtype": "/CIDFontType2",
        "BaseFont": name,
        "CIDSystemInfo": pydyf.Dictionary(collection),
        "CIDToGIDMap": "/Identity",
        "FontDescriptor": _added(pdf, pydyf.Dictionary(descriptor)),
        "W": widths,
    }
    whole = {
        "Type": "/Font",
        "Subtype": "/Type0",
        "BaseFont": name,
        "Encoding": "/Identity-H",
        "DescendantFonts": pydyf.Array([_added(pdf, pydyf.Dictionary(glyphs))]),
        "ToUnicode": _added(pdf, pydyf.Stream(_map_to_unicode(by_glyph), compress=True)),
    }
    return _added(pdf, pydyf.Dictionary(whole))


def _added(pdf: Any, item: Any) -> Any:
    pdf.add_object(item)
    return item.reference


def _subset_tag(face: Face, glyphs: Collection[int]) -> str:
    """Six capitals, which tell one subset from another."""
    digest = hashlib.sha256(f"{face} {list(glyphs)}".encode()).digest()
    return "".join(chr(ord("A") + byte % 26) for byte in digest[:6])


def _subset(face: Any, glyphs: Collection[int]) -> bytes:
    wanted = uharfbuzz.SubsetInput()
    wanted.glyph_set.update(set(glyphs))
    wanted.drop_table_tag_set.update({int.from_bytes(tag) for tag in _UNUSED_TABLES})
    wanted.flags = uharfbuzz.SubsetFlags.RETAIN_GIDS | uharfbuzz.SubsetFlags.NO_HINTING
    return bytes(uharfbuzz.subset(face, wanted).blob.data)


def _map_to_unicode(by_glyph: dict[int, str]) -> list[str]:
    entries = [f"<{number:04x}> <{character.encode('utf-16-be').hex()}>" for number, character in by_glyph.items()]
    lines = [
        "/CIDInit /ProcSet findresource begin 12 dict begin begincmap",
        "/CIDSystemInfo << /Registry (Adobe) /Ordering (UCS) /Supplement 0 >> def",
        "/CMapName /Adobe-Identity-UCS def /CMapType 2 def",
        "1 begincodespacerange",
        "<0000> <ffff>",
        "endcodespacerange",
    ]
    for start in range(0, len(entries), _MOST_ENTRIES_OF_A_BLOCK):
        block = entries[start : start + _MOST_ENTRIES_OF_A_BLOCK]
        lines += [f"{len(block)} beginbfchar", *block, "endbfchar"]
    return [*lines, "endcmap CMapName currentdict /CMap defineresource pop end end"]
