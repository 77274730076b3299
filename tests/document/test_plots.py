import pytest

from stdcalc.document.figures.plots import Plot
from stdcalc.document.picture import Dots, Label, Path
from stdcalc.document.words import Words
from stdcalc.messages import Text
from stdcalc.trace.exhibits import Axis, Figure, Series


def picture_of(x, y, kind="points", *, log=False, language="en"):
    axes = {"x": Axis(label=Text.of("Age"), unit="h", log=log), "y": Axis(label=Text.of("Wear"))}
    figure = Figure(title=Text.of("Plot"), series=(Series(kind=kind, x=x, y=y),), **axes)
    return Plot(figure, Words(language)).picture()


def labels_of(picture):
    return {mark.text: mark for mark in picture.marks if isinstance(mark, Label)}


@pytest.mark.parametrize(("x", "log"), [((0, 100, 500), False), ((0.1, 100, 5000), True)])
def test_a_point_stands_at_the_ticks_of_its_values(x, log):
    picture = picture_of(x, (2.0, 4.0, 7.0), log=log)
    (dots,) = [mark for mark in picture.marks if isinstance(mark, Dots)]
    across, down = dots.centres[1]
    assert across == pytest.approx(labels_of(picture)["100"].at[0])
    assert down == pytest.approx(labels_of(picture)["4"].at[1], abs=1)


def test_larger_values_stand_higher():
    labels = labels_of(picture_of((0, 100), (2.0, 7.0)))
    assert labels["7"].at[1] < labels["2"].at[1]


def test_a_line_is_broken_at_a_missing_value():
    marks = picture_of((1, 2, 3, 4, 5), (1, 2, None, 4, 5), "faint").marks
    (curve,) = [mark for mark in marks if isinstance(mark, Path) and len(mark.stretches) > 1]
    assert [len(stretch) for stretch in curve.stretches] == [2, 2]


def test_ukrainian_axes_have_decimal_commas_and_ukrainian_units():
    assert {"0,2", "Age, год"} <= set(labels_of(picture_of((0, 1), (0, 1), language="uk")))


@pytest.mark.parametrize("values", [(5.0, 5.0), (0.0, 0.0), (-1e299, 1e299), (1e-310, 2e-310), (None, None)])
def test_any_range_stays_inside_the_picture(values):
    picture = picture_of(values, values)
    points = [label.at for label in labels_of(picture).values()]
    points += [centre for mark in picture.marks if isinstance(mark, Dots) for centre in mark.centres]
    assert all(0 <= x <= picture.width and 0 <= y <= picture.height for x, y in points)
