"""Sizes past which input is refused. They lie well above real use. Each comment is a row of docs/limits.md."""

MEGABYTE = 2**20

CASE_BYTES = 2 * MEGABYTE  # Size of a case, a logo, a sketch or a key file
NESTING = 32  # Levels of nesting in a case
YAML_VALUES = 50_000  # Keys and values in a case, with its aliases expanded
TEXT_CHARACTERS = 2_000  # Characters in a title, a note or a formula
AUTHORS_CHARACTERS = 20_000  # Characters in the author's purpose or conclusion
SKETCHES = 20  # Sketches in a report
IMAGE_PIXELS = 40_000_000  # Pixels of a sketch or a logo
SKETCH_ELEMENTS = 20_000  # Elements of an SVG sketch, each counted as often as it is used
SKETCH_NESTING = 60  # Levels of nesting in an SVG sketch
FILE_BYTES = 64 * MEGABYTE  # Size of a table, and of all the files of a case together
TABLE_ROWS = 2_000_000  # Rows of a table
TABLE_CELLS = 20_000_000  # Rows times columns of a table, or of any sheet of a workbook
UNPACKED_BYTES = 256 * MEGABYTE  # Size of an unpacked workbook, a stored trace, a PDF, or all its attachments
FORMULA_DEPTH = 40  # Levels of brackets, signs and powers in a formula
FORMULA_TERMS = 200  # Operations in a formula
STEPS = 2_000  # Inputs and steps of one calculation
TRIALS = 10**10  # Trials of a simulation
LIST_ROWS = 10_000  # Rows of a list or a table in a worksheet
SCATTERED_LIST_ROWS = 200  # Rows of a worksheet's list that depends on an input that scatters
PLOTS = 50  # Plots in a worksheet
STUDY_POINTS = 1_000  # Points or variants of a study
INCLUDE_DEPTH = 4  # Levels of cases that include others; a case may not include itself
INCLUDED_CASES = 50  # Cases that one case includes
PATH_WORK = 20_000_000  # Wear paths, oscillating or Gaussian correlation: inspections², summed over the units
PATH_SCHEDULE_WORK = 300_000  # The same, summed over the distinct schedules of inspection
VALVE_BLOCKS = 40  # Blocks of a valve, and faces of its bodies
SOLVER_STEPS = 100_000  # Steps in one integration of a valve; a trial that needs more counts as a failure
PDF_PAGES = 2_000  # Pages of a report that is signed or verified
PDF_OBJECTS = 200_000  # Objects in such a report
PDF_REVISIONS = 100  # Signatures, time stamps and other revisions appended to it
PDF_ATTACHMENTS = 1_000  # Files attached to a report
PAGE_DRAWING_BYTES = 16 * MEGABYTE  # Drawing instructions of a page of a report, unpacked
DRAWING_SECONDS = 10  # Processor seconds in which `sign` and `verify` must draw each 50 pages
