"""Studies: the same case worked again with other values of its inputs, for any procedure."""

from stdcalc.engine.study.recording import add_study

__all__ = ["add_study"]
