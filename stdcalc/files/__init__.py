"""Reading and writing whole files, with refusals that name the cause."""

from stdcalc.files.disk import case_files, check_size, read_bytes, shipped, system_cause, write_atomically

__all__ = ["case_files", "check_size", "read_bytes", "shipped", "system_cause", "write_atomically"]
