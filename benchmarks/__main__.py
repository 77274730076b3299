"""`python -m benchmarks [--write] [NAME...]` prints Markdown tables, and exits 1 if a target is missed.

With `--write`, each table also replaces the one that docs/benchmarks.md holds under `<!-- measured: NAME -->`.
"""

import argparse
import re
import sys
from importlib import import_module
from pathlib import Path

FOLDER = Path(__file__).parent
PAGE = FOLDER.parent / "docs" / "benchmarks.md"
HEADINGS = "| Measured | Target | Result | Detail |\n|---|---|---|---|"


def benchmark_names() -> list[str]:
    """The modules that measure something; the others only help them."""
    return sorted(path.stem for path in FOLDER.glob("[a-z]*.py") if "\ndef measure(" in path.read_text("utf-8"))


def write_table(name: str, rows: list[str]) -> None:
    block = re.compile(rf"(<!-- measured: {name} -->\n).*?(<!-- end -->)", re.DOTALL)
    table = "\n".join([HEADINGS, *rows]) + "\n"
    page, count = block.subn(lambda found: found[1] + table + found[2], PAGE.read_text("utf-8"))
    if not count:
        sys.exit(f"{PAGE.name} has no place for the benchmark {name}")
    PAGE.write_text(page, "utf-8")


def main() -> int:
    parser = argparse.ArgumentParser(prog="python -m benchmarks")
    parser.add_argument("--write", action="store_true", help="put the results into docs/benchmarks.md")
    parser.add_argument("names", nargs="*", metavar="NAME", help=", ".join(benchmark_names()))
    arguments = parser.parse_args()
    all_met = True
    for name in arguments.names or benchmark_names():
        print(f"\n{name}\n\n{HEADINGS}", flush=True)
        rows = []
        for result in import_module(f"benchmarks.{name}").measure():
            rows.append(result.row())
            print(rows[-1], flush=True)
            all_met &= result.met
        if arguments.write:
            write_table(name, rows)
    return 0 if all_met else 1


if __name__ == "__main__":
    sys.exit(main())
