"""Plots and schemes as pictures, and the author's sketches, each with its caption and text alternative."""

from stdcalc.document.figures.captioned import figure

__all__ = ["figure"]
