"""The time from an edit in the workbench's form until Chromium has drawn the new verdict and report."""

import os
import shutil
import signal
import statistics
import subprocess
import sys
from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import Path
from tempfile import TemporaryDirectory

from playwright.sync_api import CDPSession, Page, sync_playwright

from benchmarks.measuring import Result, median_seconds, python
from stdcalc.engine.description import example_text

TARGET_MILLISECONDS = 300
ROUNDS = 15
QUIET = ["--disable-background-networking", "--disable-component-update", "--disable-sync", "--disable-quic"]

# The example, the field that is edited, and its text with a blank for the round.
EDITS = (
    ("valve-residual-life", "inputs.operating_time", "31{:02}0 cycles"),
    ("valve-register-uk", "inputs.confidence", "0,9{:02}"),
    ("valve-parametric-reserve", "inputs.required_probability", "0.9{:02}"),
    ("seat-leakage", "inputs.sealing_force", "10{:02} N"),
    ("pipe-wall-worksheet", "inputs.p", "16.{:02} MPa"),
    ("pilot-valve-response", "inputs.bodies.armature.preload", "40.{:02} N"),
)

# It ends after the frame that holds the result has been laid out and painted.
TIMED_EDIT = """async ([field, text]) => {
    const desk = document.querySelector(".desk");
    const input = document.querySelector(`[data-field="${field}"] > .control > input`);
    const before = desk.dataset.digest;
    const start = performance.now();
    input.value = text;
    input.dispatchEvent(new Event("input"));
    await new Promise((resolve) => {
        const observer = new MutationObserver(() => desk.dataset.result !== "coming" && resolve(observer.disconnect()));
        observer.observe(desk, {attributes: true});
    });
    await new Promise((resolve) => requestAnimationFrame(() => setTimeout(resolve)));
    if (desk.dataset.digest === before) throw new Error(`no new result for ${field}`);
    return performance.now() - start;
}"""


@contextmanager
def serving(folder: str) -> Iterator[tuple[str, int]]:
    """The address and the process."""
    command = [sys.executable, "-m", "stdcalc", "serve", folder, "--port", "0", "--no-browser"]
    with subprocess.Popen(command, stdout=subprocess.PIPE, stderr=subprocess.DEVNULL, text=True) as server:
        assert server.stdout
        try:
            yield server.stdout.readline().strip(), server.pid
        finally:
            server.send_signal(signal.SIGINT)


def processor_seconds(server: int, page: CDPSession) -> float:
    """Of the server, a Linux process, and the page's main thread. Unlike the clock, it leaves out other work."""
    user, system = Path(f"/proc/{server}/stat").read_text().rpartition(")")[2].split()[11:13]
    metrics = {metric["name"]: metric["value"] for metric in page.send("Performance.getMetrics")["metrics"]}
    return (int(user) + int(system)) / os.sysconf("SC_CLK_TCK") + metrics["TaskDuration"]


def edit_to_result(page: Page, url: str, server: int, case: Path, field: str, text: str) -> Result:
    case.write_text(example_text(case.stem), "utf-8")
    (cold,) = median_seconds(lambda: python("-m", "stdcalc", "report", case, "-o", case.with_suffix(".html")), rounds=1)
    page.goto(f"{url}#case={case.name}")
    page.wait_for_selector(f".name[title='{case.name}']")
    page.wait_for_selector(".desk[data-result=current]", timeout=300_000)
    meter = page.context.new_cdp_session(page)
    meter.send("Performance.enable", {"timeDomain": "threadTicks"})
    before = processor_seconds(server, meter)
    times = [page.evaluate(TIMED_EDIT, [field, text.format(number)]) for number in range(1, ROUNDS + 1)]
    processor = 1000 * (processor_seconds(server, meter) - before) / ROUNDS
    meter.detach()
    median = statistics.median(times)
    detail = (
        f"slowest of {ROUNDS}: {max(times):.0f} ms; {processor:.0f} ms of processor time; "
        f"{median / 1000 / cold:.2f} of a cold `report` to HTML"
    )
    return Result(f"Edit of `{case.stem}` until its result is drawn, ms", median, detail, at_most=TARGET_MILLISECONDS)


def measure() -> Iterator[Result]:
    with TemporaryDirectory() as folder, serving(folder) as (url, server), sync_playwright() as playwright:
        browser = playwright.chromium.launch(executable_path=shutil.which("chromium"), args=QUIET)
        page = browser.new_page(viewport={"width": 1400, "height": 850})
        for example, field, text in EDITS:
            yield edit_to_result(page, url, server, Path(folder) / f"{example}.yaml", field, text)
