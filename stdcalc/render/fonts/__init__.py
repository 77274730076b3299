"""The fonts that ship with stdcalc, and their measures."""

from stdcalc.render.fonts.faces import FONT_FILES, MATH_FONT, drawable, face_runs, font, width_of

__all__ = ["FONT_FILES", "MATH_FONT", "drawable", "face_runs", "font", "width_of"]
