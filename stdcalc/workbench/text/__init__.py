"""Changing the text of a case so that all which is not changed stays as it was typed."""
