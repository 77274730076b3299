import os
import time

import pytest
from fontTools.ttLib import TTFont

import stdcalc
from stdcalc.render.fonts import FONT_FILES, width_of
from tests.render.pages import font_names, pdf_of, shipped_pdf, small_trace, texts
from tests.support import CASES, PAPER_CASE, run_process

SHIPPED = ("Stdcalc-Sans", "Stdcalc-Serif", "DejaVuSans", "STIXGeneral")


def is_all_shipped(content):
    return all(name.startswith(SHIPPED) for name in font_names(content))


def report_of_another_process(case, font_folder, *options):
    """That process finds no system fonts but those in the folder."""
    settings = font_folder / "fonts.conf"
    settings.write_text(f"<fontconfig><dir>{font_folder}</dir><cachedir>{font_folder}</cachedir></fontconfig>")
    environment = os.environ | {"FONTCONFIG_FILE": str(settings)}
    made = run_process("report", case, "-o", "r.pdf", *options, cwd=font_folder, env=environment)
    assert made.returncode == 0, made.stderr
    return (font_folder / "r.pdf").read_bytes()


def test_a_machine_without_fonts_gives_the_same_bytes(tmp_path):
    content = report_of_another_process(CASES / "valve-framed-uk.yaml", tmp_path, "--workers", 1)
    assert content == shipped_pdf("valve-framed-uk")


def test_a_copy_of_the_case_gives_the_same_bytes_on_a_machine_with_another_dejavu(tmp_path, write):
    with TTFont(FONT_FILES["sans"], recalcBBoxes=False) as other:
        other["head"].fontRevision = 99
        other["hmtx"]["e"] = (2000, 0)
        other.save(tmp_path / "DejaVuSans.ttf")
    copy = write(PAPER_CASE.read_bytes(), "копія.yaml")
    assert report_of_another_process(copy, tmp_path) == shipped_pdf("valve-residual-life")


def test_a_character_that_no_shipped_font_has_is_printed_as_its_code():
    content = pdf_of(small_trace(title="Valve 数 ⚡", steps=[{"name": "数", "formula": "2*x"}]))
    assert "Valve [U+6570] [U+26A1]" in texts(content)[0]
    assert is_all_shipped(content)


def test_a_template_that_names_fonts_still_prints_a_character_that_none_has(write):
    template = write('h1 { font-family: "DejaVu Sans" }', "house/custom.css").parent
    content = pdf_of(small_trace(title="Valve \U0010fffd"), template)
    assert "Valve [U+10FFFD]" in texts(content)[0]
    assert is_all_shipped(content)


def test_a_templates_own_character_that_no_font_has_is_refused(write):
    template = write(r'h1::after { content: "\10fffd" }', "house/custom.css").parent
    with pytest.raises(stdcalc.StdcalcError, match="no font has the characters"):
        pdf_of(small_trace(), template)


def test_the_text_of_a_sketch_is_set_in_a_shipped_font(write):
    labels = """<text y="9" font-family="Arial">A</text><text y="19" style="font: 9px 'Liberation Mono'">B</text>"""
    sketch = write(f'<svg xmlns="http://www.w3.org/2000/svg" width="90" height="20">{labels}</svg>', "s.svg")
    assert is_all_shipped(pdf_of(small_trace(document={"sketch": str(sketch)})))


def test_the_clock_leaves_no_mark_where_the_system_lacks_harfbuzz_subset(monkeypatch):
    monkeypatch.setattr("weasyprint.pdf.fonts.harfbuzz_subset", None)
    trace = small_trace()
    today = pdf_of(trace)
    tomorrow = time.time() + 86_400
    monkeypatch.setattr(time, "time", lambda: tomorrow)
    assert pdf_of(trace) == today


def test_a_width_is_that_of_the_font_file():
    with TTFont(FONT_FILES["serif"]) as font:
        units = sum(font["hmtx"][font.getBestCmap()[ord(letter)]][0] for letter in "Їжак 1")
    assert width_of("Їжак 1", "serif") == pytest.approx(units / 1000)
