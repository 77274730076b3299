"""A trace as a report in one medium: `document` composes it, and `render` draws it."""

from stdcalc.report.making import composed, render, render_for_word

__all__ = ["composed", "render", "render_for_word"]
