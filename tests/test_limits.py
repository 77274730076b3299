"""Past each limit the refusal is clear, and comes within a cap on memory and processor time."""

import io
import json
import os
import resource
import subprocess
import sys
import zipfile
import zlib

import openpyxl
import pypdf
import pytest

from stdcalc import limits

SHEET = "procedure: worksheet\ninputs: {x: 1}\nsteps:\n"
TABLE = "procedure: life-data\ninputs: {records: table}\n"
DRIVER = """
import json, sys, stdcalc
for path in sys.argv[1:]:
    try:
        (stdcalc.calculate if path.endswith('.yaml') else stdcalc.read_trace)(path)
        print('"accepted"')
    except stdcalc.StdcalcError as error:
        print(json.dumps(str(error)))
"""


def zip_bomb():
    with zipfile.ZipFile(stream := io.BytesIO(), "w", zipfile.ZIP_DEFLATED, compresslevel=1) as archive:
        archive.writestr("xl/workbook.xml", bytes(limits.UNPACKED_BYTES + 1))
    return stream.getvalue()


def far_cell():
    book = openpyxl.Workbook()
    book.active["A1"] = "time [h]"
    book.active["XFD1048576"] = 1
    book.save(stream := io.BytesIO())
    return stream.getvalue()


def repeated_rows():
    cell = '<table:table-cell office:value-type="float" office:value="1" table:number-columns-repeated="9999"/>'
    with zipfile.ZipFile(stream := io.BytesIO(), "w") as archive:
        archive.writestr(
            "content.xml", f'<table:table table:name="a"><table:table-row table:number-rows-repeated="999999">{cell}'
        )
    return stream.getvalue()


def attachment_bomb():
    writer = pypdf.PdfWriter()
    writer.add_blank_page(9, 9)
    attachment = writer.add_attachment("trace.json", zlib.compress(bytes(limits.UNPACKED_BYTES + 1), 1))
    packed = attachment.pdf_object["/EF"]["/F"]
    packed[pypdf.generic.NameObject("/Filter")] = pypdf.generic.NameObject("/FlateDecode")
    writer.write(stream := io.BytesIO())
    return stream.getvalue()


def including(next_file, count=1):
    return "procedure: valve-reliability\ninputs:\n  criteria:\n" + "".join(
        f"    c{index}: {next_file}\n" for index in range(count)
    )


# The words of the refusal, and the files that earn it; the first is the one that is opened.
EXCESSES = {
    "larger than the limit of 2 MB": lambda: {"c.yaml": "#" * (limits.CASE_BYTES + 1)},
    "nested more than 32 levels": lambda: {"c.yaml": "[" * 100_000},
    "aliases expanded": lambda: {
        "c.yaml": "a0: &a0 [x]\n" + "".join(f"a{n + 1}: &a{n + 1} [{f'*a{n}, ' * 9}]\n" for n in range(12))
    },
    "longer than 2000 characters": lambda: {"c.yaml": f"{SHEET}- {{name: y, formula: {'x+' * 100_000}x}}"},
    "nested more than 40 deep": lambda: {"c.yaml": f"{SHEET}- {{name: y, formula: {'(' * 900}x{')' * 900}}}"},
    "too large to compute": lambda: {"c.yaml": f"{SHEET}- {{name: y, formula: 9^9^9^9^9}}"},
    "2000 inputs and steps": lambda: {
        "c.yaml": SHEET + "".join(f"- {{name: y{n}, formula: x}}\n" for n in range(2001))
    },
    "from 2 to 10000000000": lambda: {"c.yaml": f"{SHEET}- {{name: y, formula: x}}\nsimulation: {{trials: 1e11}}"},
    "larger than the limit of 64 MB": lambda: {"c.yaml": TABLE, "table": bytes(limits.FILE_BYTES + 1)},
    "spans 2100001 rows": lambda: {"c.yaml": TABLE, "table": "time [h]\n" + "1\n" * 2_100_000},
    "spans 200001 rows and 1001 columns": lambda: {
        "c.yaml": TABLE,
        "table": "time [h],a\n" + "1\n" * 200_000 + "," * 1000,
    },
    "workbook unpacks to more": lambda: {"c.yaml": TABLE, "table": zip_bomb()},
    "1048576 rows and 16384 columns": lambda: {"c.yaml": TABLE, "table": far_cell()},
    "999999 rows and 9999 columns": lambda: {"c.yaml": TABLE, "table": repeated_rows()},
    "not an ordinary file": lambda: {"c.yaml": TABLE.replace("table", "/dev/zero")},
    "PDF unpacks to more": lambda: {"r.pdf": attachment_bomb()},
    "not a stdcalc trace": lambda: {"t.json": "[" * 100_000},
    "includes itself": lambda: {"c.yaml": including("c.yaml")},
    "4 levels deep": lambda: {f"{n}.yaml": including(f"{n + 1}.yaml", 40) for n in range(9)},
}


def capped():
    resource.setrlimit(resource.RLIMIT_AS, (2 * 2**30, 2 * 2**30))
    resource.setrlimit(resource.RLIMIT_CPU, (60, 60))


@pytest.fixture(scope="module")
def refusals(tmp_path_factory):
    opened = []
    for make in EXCESSES.values():
        folder = tmp_path_factory.mktemp("excess")
        files = make()
        for name, content in files.items():
            (folder / name).write_bytes(content if isinstance(content, bytes) else content.encode())
        opened.append(folder / next(iter(files)))
    environment = os.environ | {"OPENBLAS_NUM_THREADS": "1"}
    lines = subprocess.check_output(
        [sys.executable, "-c", DRIVER, *opened], text=True, preexec_fn=capped, env=environment
    )
    return dict(zip(EXCESSES, map(json.loads, lines.splitlines()), strict=True))


@pytest.mark.parametrize("words", EXCESSES)
def test_an_excess_is_refused(words, refusals):
    assert words in refusals[words]
