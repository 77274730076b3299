"""A trace as a report in one medium: `document` composes it, and `render` draws it."""

from stdcalc.report.making import REPORT_SUFFIXES, composed, render, render_for_word

__all__ = ["REPORT_SUFFIXES", "composed", "render", "render_for_word"]
