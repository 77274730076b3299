"""`stdcalc run` and `stdcalc report` as whole processes."""

from collections.abc import Iterator
from tempfile import TemporaryDirectory

from benchmarks.measuring import CASES, Result, median_seconds, python


def measure() -> Iterator[Result]:
    case = CASES / "valve-residual-life.yaml"
    ours, bare = median_seconds(
        lambda: python("-m", "stdcalc", "run", case),
        lambda: python("-c", "import numpy, scipy.special, pint, yaml, pydantic"),
        rounds=9,
    )
    yield Result("`run`, time over a bare import", ours / bare, f"{ours:.2f} s, {bare:.2f} s", at_most=2)
    with TemporaryDirectory() as folder:
        ours, bare = median_seconds(
            lambda: python("-m", "stdcalc", "report", case, "-o", folder),
            lambda: python("-c", f"import weasyprint; weasyprint.HTML(string='<p>x').write_pdf({folder + '/x.pdf'!r})"),
            rounds=9,
        )
    yield Result("`report`, time over a one-line PDF", ours / bare, f"{ours:.2f} s, {bare:.2f} s", at_most=5)
