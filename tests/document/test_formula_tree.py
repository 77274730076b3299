from stdcalc.document.formula_tree import Run, Sign, Word, in_rows, line_text

PRODUCT = (Word("a"), Run((Sign("·", tight=True), Word("b"))), Run((Sign("·", tight=True), Word("c"))))


def rows_of_two_pieces(*, repeats_sign):
    return list(in_rows(PRODUCT, lambda _piece: 1, 2, repeats_sign=repeats_sign))


def test_a_row_takes_as_many_pieces_as_fit():
    assert [line_text(row.shown) for row in rows_of_two_pieces(repeats_sign=False)] == ["a·b", "·c"]


def test_the_eskd_repeats_the_sign_at_a_break_and_makes_a_product_a_cross():
    assert [line_text(row.shown) for row in rows_of_two_pieces(repeats_sign=True)] == ["a·b ×", "× c"]


def test_the_text_to_copy_has_that_sign_once():
    assert "".join(line_text(row.pieces) for row in rows_of_two_pieces(repeats_sign=True)) == "a·b·c"
