"""The report as PDF/A-3b. WeasyPrint lays out the text; formulas, figures and the frame are painted here."""
