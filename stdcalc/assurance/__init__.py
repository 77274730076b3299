"""Regression checks, audit, comparison, signing and verification."""
