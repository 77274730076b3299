"""Sizes past which input is refused. They lie well above real use; docs/limits.md is generated from them."""

MEGABYTE = 2**20

CASE_BYTES = 2 * MEGABYTE
NESTING = 32
YAML_VALUES = 50_000
TEXT_CHARACTERS = 2_000
FILE_BYTES = 64 * MEGABYTE
TABLE_ROWS = 2_000_000
TABLE_CELLS = 20_000_000
UNPACKED_BYTES = 256 * MEGABYTE
FORMULA_DEPTH = 40
FORMULA_TERMS = 200
STEPS = 2_000
TRIALS = 10**10
INCLUDE_DEPTH = 4
INCLUDED_CASES = 50
# The sum of the squared number of inspections: over all units, and over the distinct schedules.
PATH_WORK = 20_000_000
PATH_SCHEDULE_WORK = 300_000
VALVE_BLOCKS = 40
SOLVER_STEPS = 100_000
