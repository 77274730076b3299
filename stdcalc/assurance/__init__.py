"""Regression checks, audit, comparison, signing and verification."""

import warnings

# pyHanko imports DSA, which we never use.
warnings.filterwarnings("ignore", "DSA is deprecated", module="pyhanko")
