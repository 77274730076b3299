import io
from collections import namedtuple

import pytest
from PIL import Image

import stdcalc
from tests.render.pages import pdf_of, reader, small_trace

SVG = '<svg xmlns="http://www.w3.org/2000/svg" width="9" height="9">{}</svg>'
Sample = namedtuple("Sample", "colour suffix seen")
SAMPLES = {
    "CMYK": Sample((0, 255, 255, 0), "jpeg", seen=(255, 0, 0)),
    "RGBA": Sample((255, 0, 0, 255), "png", seen=(255, 0, 0)),
    "RGB": Sample((0, 0, 255), "jpeg", seen=(0, 0, 255)),
    "I;16": Sample(32896, "png", seen=(128, 128, 128)),
}


def with_logo(path):
    return pdf_of(small_trace(document={"logo": str(path)}))


@pytest.fixture(scope="module")
def images(tmp_path_factory):
    """The image of each of `SAMPLES` in one report, by its mode. Each has a width of its own."""
    folder = tmp_path_factory.mktemp("images")
    modes = dict(enumerate(SAMPLES, 8))
    files = []
    for width, mode in modes.items():
        files.append(str(folder / f"{width}.{SAMPLES[mode].suffix}"))
        Image.new(mode, (width, 8), SAMPLES[mode].colour).save(files[-1])
    pages = reader(pdf_of(small_trace(document={"logo": files[0], "sketch": files[1:]}))).pages
    return {modes[image.image.width]: image for page in pages for image in page.images}


@pytest.mark.parametrize("mode", SAMPLES)
def test_an_image_keeps_its_colour(mode, images):
    assert images[mode].image.convert("RGB").getpixel((4, 4)) == pytest.approx(SAMPLES[mode].seen, abs=3)


@pytest.mark.parametrize("mode", SAMPLES)
def test_an_image_keeps_the_rules_of_pdf_a(mode, images):
    facts = images[mode].indirect_reference.get_object()
    assert facts["/ColorSpace"] in ("/DeviceRGB", "/DeviceGray")
    assert "/Interpolate" not in {*facts, *facts.get("/SMask", facts).get_object()}


def test_a_logo_can_fetch_nothing(write):
    Image.new("RGB", (7, 7)).save(stream := io.BytesIO(), "png")
    link = write(stream.getvalue(), "inner.png").as_uri()
    with pytest.raises(stdcalc.StdcalcError, match=r"logo\.svg: .*fetches no outside file"):
        with_logo(write(SVG.format(f'<image href="{link}"/>'), "logo.svg"))


@pytest.mark.parametrize("content", [b"\x89PNG cut short", SVG.format('<g transform="rotate()"/>')])
def test_an_image_that_cannot_be_drawn_is_not_dropped_silently(content, write):
    with pytest.raises(stdcalc.StdcalcError, match=r"logo\.img: the image cannot be drawn"):
        with_logo(write(content, "logo.img"))
