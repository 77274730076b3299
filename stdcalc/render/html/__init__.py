"""Blocks as HTML: the page for a screen, and the source from which the PDF is laid out."""
