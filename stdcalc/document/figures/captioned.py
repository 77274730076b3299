"""An illustration as a numbered figure."""

from stdcalc.document import blocks
from stdcalc.document.author import author_line
from stdcalc.document.figures.plots import Plot
from stdcalc.document.figures.schemes import scheme_picture
from stdcalc.document.inline import plain_text
from stdcalc.document.outline import Illustration, Outline
from stdcalc.document.picture import ImageFile
from stdcalc.trace.document import Sketch
from stdcalc.trace.exhibits import Drawing


def figure(outline: Outline, illustration: Illustration) -> blocks.Figure:
    words = outline.words
    if isinstance(illustration, Sketch):
        title = plain_text(author_line(outline, illustration.caption)) or words.text("sketch")
        image = ImageFile(illustration.file, outline.trace.contents[illustration.file])
        return blocks.Figure(image, outline.figure_caption(illustration, title), title)
    caption = outline.figure_caption(illustration, words.say(illustration.title))
    if isinstance(illustration, Drawing):
        return blocks.Figure(scheme_picture(illustration, words), caption, words.say(illustration.description))
    plot = Plot(illustration, words)
    return blocks.Figure(plot.picture(), caption, plot.description())
