from rich.console import Console

from stdcalc.document.blocks import Column, Row, Table, text_cell
from stdcalc.render.terminal import render_terminal


def lines_of(columns, texts, width):
    console = Console(width=width)
    with console.capture() as capture:
        console.print(*render_terminal([Table("values", tuple(columns), (Row(tuple(map(text_cell, texts))),))]))
    return [line.strip() for line in capture.get().splitlines()]


def test_a_list_is_broken_between_its_values_only():
    lines = lines_of([Column(("Value",), unbroken=True)], ["; ".join(["29\u00a0780.81\u00a0cycles"] * 6)], 80)
    assert sum(line.count("29 780.81 cycles") for line in lines) == 6


def test_a_name_is_broken_after_an_underscore_and_only_if_the_table_needs_it():
    columns = [Column(("further_service_reliability",))] * 4
    narrow = " ".join(lines_of(columns, "1234", 60)).split()
    assert {"further_", "service_", "reliability"} <= set(narrow)
    assert "further_service_reliability" in lines_of(columns, "1234", 160)[0]
