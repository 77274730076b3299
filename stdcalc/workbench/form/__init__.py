"""The form of a case: its shape comes from the input models, and its values from the text."""
