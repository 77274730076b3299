"""A report as a PDF file: its attachments and signature fields, and reading it back."""
