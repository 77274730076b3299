"""A picture as SVG."""

from html import escape

from stdcalc.document.picture import INK, Dots, Label, Mark, Path, Picture

_FONTS = "DejaVu Sans, Verdana, sans-serif"


def picture_svg(picture: Picture, description: str = "") -> str:
    """It may stand in an HTML page or in a file of its own."""
    width = _number(picture.width)
    height = _number(picture.height)
    return (
        f'<svg xmlns="http://www.w3.org/2000/svg" width="{width}mm" height="{height}mm" viewBox="0 0 {width} {height}" '
        f'role="img" aria-label="{escape(description)}" font-family="{_FONTS}" fill="{INK}" stroke-linejoin="round">'
        f"{''.join(map(_mark, picture.marks))}</svg>"
    )


def _number(value: float) -> str:
    return f"{value:.2f}".rstrip("0").rstrip(".")


def _mark(mark: Mark) -> str:
    match mark:
        case Path():
            return _path(mark)
        case Dots():
            dots = "".join(f"M{x:.2f} {y:.2f}h0" for x, y in mark.centres)
            return f'<path d="{dots}" stroke="{mark.colour}" stroke-width="{mark.diameter}" stroke-linecap="round"/>'
    return _label(mark)


def _path(path: Path) -> str:
    ending = "z" if path.closed else ""
    outline = "".join("M" + " ".join(f"{x:.2f} {y:.2f}" for x, y in points) + ending for points in path.stretches)
    paint = f'fill="{path.fill or "none"}"'
    if path.opacity < 1:
        paint += f' opacity="{path.opacity}"'
    if path.pen:
        paint += f' stroke="{path.pen.colour}" stroke-width="{path.pen.width}"'
    if path.pen and path.pen.dashes:
        paint += f' stroke-dasharray="{" ".join(map(_number, path.pen.dashes))}"'
    return f'<path d="{outline}" {paint}/>'


def _label(label: Label) -> str:
    x, y = map(_number, label.at)
    place = f'x="{x}" y="{y}" font-size="{label.size}" text-anchor="{label.anchor}"'
    if label.angle:
        place += f' transform="rotate({_number(label.angle)} {x} {y})"'
    return f"<text {place}>{escape(label.text)}</text>"
