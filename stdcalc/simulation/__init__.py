"""Scatter, seeded trials, their execution and sensitivity."""
