"""`stdcalc run` and `stdcalc report` as whole processes, and an HTML report in a warm one."""

from collections.abc import Iterator
from pathlib import Path
from tempfile import TemporaryDirectory

import stdcalc
from benchmarks.measuring import CASES, Result, median_seconds, python

_CASE = CASES / "valve-residual-life.yaml"
_ROUNDS = 9


def measure() -> Iterator[Result]:
    ours, bare = median_seconds(
        lambda: python("-m", "stdcalc", "run", _CASE),
        lambda: python("-c", "import numpy, scipy.special, pint, yaml, pydantic"),
        rounds=_ROUNDS,
    )
    yield Result("`run`, time over a bare import", ours / bare, f"{ours:.2f} s, {bare:.2f} s", at_most=1.3)
    with TemporaryDirectory() as folder:
        yield from _reports(Path(folder))


def _reports(folder: Path) -> Iterator[Result]:
    trace = stdcalc.calculate(_CASE)
    page = folder / "report.html"
    one_line = f"import weasyprint; weasyprint.HTML(string='<p>x').write_pdf({str(folder / 'x.pdf')!r})"
    cold, on_one_core, bare, html, edit = median_seconds(
        lambda: python("-m", "stdcalc", "report", _CASE, "-o", folder),
        lambda: python("-m", "stdcalc", "report", _CASE, "-o", folder, "--workers", 1),
        lambda: python("-c", one_line),
        lambda: stdcalc.write_report(trace, page),
        lambda: stdcalc.write_report(stdcalc.calculate(_CASE), page),
        rounds=_ROUNDS,
    )
    yield Result("`report`, time over a one-line PDF", cold / bare, f"{cold:.2f} s, {bare:.2f} s", at_most=2.5)
    yield Result("The same in one process, `--workers 1`", on_one_core / bare, f"{on_one_core:.2f} s, {bare:.2f} s")
    yield Result(
        "HTML report in a warm process, time over the cold PDF", html / cold, f"{html:.3f} s, {cold:.2f} s", at_most=0.1
    )
    yield Result("Calculation and HTML report in a warm process, ms", 1000 * edit, "the same case", at_most=300)
