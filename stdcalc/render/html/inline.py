"""Running text as HTML."""

from collections.abc import Mapping
from dataclasses import dataclass
from html import escape

from stdcalc.document.blocks import Links
from stdcalc.document.inline import Content, FileName, Inline, Span, Symbol
from stdcalc.render.images import data_url


def classes(*names: str | bool) -> str:
    """The attribute, with those of the names that are not empty or False."""
    present = " ".join(name for name in names if isinstance(name, str) and name)
    return f' class="{present}"' if present else ""


def symbol_html(symbol: Symbol) -> str:
    subscript = ""
    if symbol.subscript:
        subscript = f"<sub{classes(symbol.has_italic_subscript and 'letter')}>{escape(symbol.subscript)}</sub>"
    return f'<span class="symbol">{_letters(symbol.parts)}{subscript}{_letters(symbol.parts_after)}</span>'


def _letters(parts: list[str]) -> str:
    return "".join(f"<i>{part}</i>" if Symbol.is_italic(part) else escape(part) for part in parts)


@dataclass(frozen=True)
class InlineWriter:
    """Only `on_screen` do values link to each other, and can the attached `files` be saved from their names."""

    on_screen: bool
    files: Mapping[str, bytes]

    def content(self, content: Content) -> str:
        return "".join(map(self._inline, content))

    def target(self, anchor: str) -> str:
        """The attributes of an element that such links lead to."""
        return f' id="{anchor}" tabindex="-1"' if anchor and self.on_screen else ""

    def links(self, links: Links | None) -> str:
        if links is None or not self.on_screen:
            return ""
        return f'<div class="aside used">{escape(links.label)}: {", ".join(map(self._span, links.spans))}</div>'

    def _inline(self, inline: Inline) -> str:
        match inline:
            case Span():
                return self._span(inline)
            case Symbol():
                return symbol_html(inline)
            case FileName(name) if self.on_screen:
                url = data_url("application/octet-stream", self.files[name])
                return f'<a download="{escape(name)}" href="{url}">{escape(name)}</a>'
            case FileName(name):
                return escape(name)
        return escape(inline)

    def _span(self, span: Span) -> str:
        html = escape(span.text)
        if span.emphasis:
            html = f"<em>{html}</em>"
        if span.strong:
            html = f"<b>{html}</b>"
        if span.target and self.on_screen:
            html = f'<a href="#{span.target}">{html}</a>'
        return html
