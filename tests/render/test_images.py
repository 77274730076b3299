import io

import pytest
from PIL import Image

import stdcalc
from tests.render.pages import pdf_of, reader, small_trace

SVG = '<svg xmlns="http://www.w3.org/2000/svg" width="9" height="9">{}</svg>'


def with_logo(path):
    return pdf_of(small_trace(document={"logo": str(path)}))


@pytest.mark.parametrize(
    ("mode", "colour", "kind", "seen"),
    [
        ("RGBA", (255, 0, 0, 255), "png", (255, 0, 0)),
        ("RGB", (0, 0, 255), "jpeg", (0, 0, 255)),
        ("CMYK", (0, 255, 255, 0), "jpeg", (255, 0, 0)),
        ("I;16", 32896, "png", (128, 128, 128)),
    ],
)
def test_an_ordinary_logo_keeps_its_colour_and_the_rules_of_pdf_a(mode, colour, kind, seen, write):
    Image.new(mode, (8, 8), colour).save(stream := io.BytesIO(), kind)
    image = reader(with_logo(write(stream.getvalue(), f"logo.{kind}"))).pages[0].images[0]
    facts = image.indirect_reference.get_object()
    assert facts["/ColorSpace"] in ("/DeviceRGB", "/DeviceGray")
    assert "/Interpolate" not in {*facts, *facts.get("/SMask", facts).get_object()}
    assert image.image.convert("RGB").getpixel((4, 4)) == pytest.approx(seen, abs=3)


def test_a_logo_can_fetch_nothing(write):
    Image.new("RGB", (7, 7)).save(stream := io.BytesIO(), "png")
    link = write(stream.getvalue(), "inner.png").as_uri()
    with pytest.raises(stdcalc.StdcalcError, match=r"logo\.svg: .*fetches no outside file"):
        with_logo(write(SVG.format(f'<image href="{link}"/>'), "logo.svg"))


@pytest.mark.parametrize("content", [b"\x89PNG cut short", SVG.format('<g transform="rotate()"/>')])
def test_an_image_that_cannot_be_drawn_is_not_dropped_silently(content, write):
    with pytest.raises(stdcalc.StdcalcError, match=r"logo\.img: the image cannot be drawn"):
        with_logo(write(content, "logo.img"))
