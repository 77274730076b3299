"""Figure data to SVG."""

import io
import textwrap
import warnings
from typing import Any

import matplotlib
import numpy as np
from matplotlib import ticker
from matplotlib.axes import Axes
from matplotlib.backends.backend_svg import FigureCanvasSVG
from matplotlib.figure import Figure as Canvas

from stdcalc.messages.numbers import rounded
from stdcalc.trace.exhibits import Axis, Figure, Series
from stdcalc.units import parse_unit
from stdcalc.units.printing import unit_text

# Told apart by lightness as well as by hue, for grey print and colour-blind readers.
_COLOURS = ("#1f4e79", "#c55a11", "#3a7d44", "#7b4b94", "#b08900", "#5f6b76")
_LIMIT, _GREY = "#b3261e", "#444444"
_DASHES = ("--", "-.", ":")
_WIDTH, _PLOT_HEIGHT = 6.6, 1.95
_STYLE: dict[Any, Any] = {
    "svg.hashsalt": "stdcalc",
    "font.family": "DejaVu Sans",
    "font.size": 7.5,
    "text.parse_math": False,
    "axes.spines.top": False,
    "axes.spines.right": False,
    "axes.linewidth": 0.6,
    "axes.axisbelow": True,
    "axes.grid": True,
    "grid.color": "#e2e5e8",
    "grid.linewidth": 0.5,
    "xtick.major.size": 0,
    "ytick.major.size": 0,
    "lines.linewidth": 1.3,
    "legend.frameon": False,
}


def draw(figure: Figure, language: str, *, live_text: bool) -> bytes:
    """With `live_text` labels stay text, in a font that the PDF embeds; otherwise they are outlines."""
    with matplotlib.rc_context(), warnings.catch_warnings():
        warnings.simplefilter("ignore")
        # The user's matplotlibrc must not change a signed page.
        matplotlib.rcdefaults()
        matplotlib.rcParams.update(_STYLE | {"svg.fonttype": "none" if live_text else "path"})
        canvas = _canvas(figure, language)
        stream = io.BytesIO()
        backend: Any = FigureCanvasSVG(canvas)
        backend.print_svg(stream, metadata=dict.fromkeys(("Date", "Creator", "Format", "Type")))
        return stream.getvalue()


def _canvas(figure: Figure, language: str) -> Canvas:
    labels = [item.label.say(language)[:60] for item in figure.series if item.label]
    labels += [mark.label.say(language) for mark in figure.marks]
    per_row = max(min(int(104 / (max(map(len, labels), default=0) + 7)), 4), 1)
    tornado = any(series.kind == "tornado" for series in figure.series)
    # Fixed margins: a layout engine would draw everything twice.
    longest = min(max((len(text.say(language)) for _, text in figure.y.ticks), default=0), 40)
    left, below, above = max(0.85, 0.15 + 0.064 * longest), 0.42, 0.08 + 0.17 * -(-len(labels) // per_row)
    plot_height = max(0.27 * len(figure.y.ticks), 0.8) if tornado else _PLOT_HEIGHT
    height = plot_height + below + above
    canvas = Canvas(figsize=(_WIDTH, height), dpi=72, facecolor="none")
    axes = canvas.add_axes((left / _WIDTH, below / height, 1 - (left + 0.3) / _WIDTH, plot_height / height))
    axes.set(xscale="log" if figure.x.log else "linear", yscale="log" if figure.y.log else "linear")
    for series in figure.series:
        _plot(axes, series, language)
    for index, mark in enumerate(figure.marks):
        line = axes.axvline if mark.axis == "x" else axes.axhline
        colour, dashes = (_LIMIT, "-") if mark.limit else (_GREY, _DASHES[index % len(_DASHES)])
        line(mark.at, color=colour, linestyle=dashes, linewidth=0.9, label=" " + mark.label.say(language))
    _label(axes.xaxis, figure.x, language, 90)
    _label(axes.yaxis, figure.y, language, 36)
    if tornado:
        axes.invert_yaxis()
        axes.yaxis.grid(False)
    if labels:
        anchor = (0.85 / _WIDTH, (below + plot_height) / height)
        canvas.legend(loc="lower left", bbox_to_anchor=anchor, ncols=per_row, borderaxespad=0.1, columnspacing=1.4)
    return canvas


def _plot(axes: Axes, series: Series, language: str) -> None:
    x, y, y2 = (np.array(values, dtype=float) for values in (series.x, series.y, series.y2))
    # matplotlib hides a label that starts with an underscore.
    label = " " + series.label.say(language)[:60] if series.label else None
    style: dict[str, Any] = {"color": _COLOURS[series.colour % len(_COLOURS)], "label": label}
    match series.kind:
        case "line" | "dashed":
            axes.plot(x, y, linestyle="-" if series.kind == "line" else "--", marker="o" * (len(x) < 15), ms=3, **style)
        case "faint":
            axes.plot(x, y, linewidth=0.6, **style)
        case "steps":
            axes.step(x, y, where="post", linewidth=1, **style)
        case "points":
            axes.plot(x, y, linestyle="", marker="o", markersize=3 if len(x) < 100 else 1.6, markeredgewidth=0, **style)
        case "band":
            axes.fill_between(x, y, y2, alpha=0.15, linewidth=0, **style)
        case "bars":
            axes.stairs(y, x, fill=True, alpha=0.45, **style)
        case "tornado":
            axes.barh(np.arange(len(y)) + 0.36 * (series.colour - 0.5), y - x, height=0.34, left=x, **style)
            axes.use_sticky_edges = False


def _label(target: Any, axis: Axis, language: str, characters: int) -> None:
    unit = unit_text(parse_unit(axis.unit), language)
    target.set_label_text(textwrap.fill(axis.label.say(language) + (f", {unit}" if unit else ""), characters))
    target.set_minor_locator(ticker.NullLocator())
    if axis.ticks:
        names = [textwrap.fill(text.say(language), 40, max_lines=2, placeholder="…") for _, text in axis.ticks]
        target.set_ticks([position for position, _ in axis.ticks], names)
        return
    low, high = target.get_view_interval()
    if not axis.log or high < 12 * low:
        target.set_major_locator(ticker.MaxNLocator(7, steps=[1, 2, 5, 10]))
    elif high < 300 * low:
        target.set_major_locator(ticker.LogLocator(subs=(1, 2, 5)))

    def number(value: float, _position: int) -> str:
        exact = 0.0 if not axis.log and abs(value) < 1e-10 * abs(high - low) else float(f"{value:.12g}")
        return rounded(exact, 12).text(language).removeprefix("1·") if np.isfinite(exact) else ""

    target.set_major_formatter(ticker.FuncFormatter(number))
