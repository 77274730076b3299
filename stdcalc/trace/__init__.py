"""The immutable record of a calculation, its digest, and the reading of every released format."""
