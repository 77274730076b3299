"""Blocks in one medium each. Nothing here knows a trace."""
