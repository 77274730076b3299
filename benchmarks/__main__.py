"""`python -m benchmarks [NAME...]` prints a Markdown table, and exits 1 if a target is missed."""

import sys
from importlib import import_module
from pathlib import Path

MODULES = sorted(path.stem for path in Path(__file__).parent.glob("[a-z]*.py"))
NAMES = [name for name in MODULES if name != "measuring"]

print("| Measured | Target | Result | Detail |\n|---|---|---|---|")
missed = False
for name in sys.argv[1:] or NAMES:
    for result in import_module(f"benchmarks.{name}").measure():
        print(result.row(), flush=True)
        missed |= not result.met
sys.exit(missed)
