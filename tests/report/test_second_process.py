from stdcalc.report import composed, second_process
from tests.render.pages import pdf_of, small_pdf, small_trace


def test_it_gives_the_same_bytes_as_the_first_process():
    trace = small_trace()
    with second_process.second_process():
        content = second_process.pdf_from_second_process(composed(trace, "en"), trace.document.signoff)
    assert content == small_pdf()


def test_the_first_process_makes_the_report_if_the_second_fails(monkeypatch):
    monkeypatch.setattr(second_process, "_PROGRAM", "print('half a report'); raise SystemExit(1)")
    with second_process.second_process():
        assert pdf_of(small_trace()).startswith(b"%PDF")


def test_it_does_not_outlive_a_case_that_needed_no_report():
    with second_process.second_process():
        process = second_process._waiting.get()
    assert process.returncode is not None
