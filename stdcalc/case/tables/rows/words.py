"""The words by which rows of totals and signature lines are known, in English, Ukrainian and Russian."""

import re

from stdcalc.case.tables.grid import Cell

_SUMS = (
    r"(grand |sub-?)?totals?|means?|average|середнє|сер\. ?знач\w*|разом|усього|всього|сума|підсумок|"
    r"среднее|ср\. ?знач\w*|итог|итого|всего|сумма"
)
_STATISTICS = (
    r"avg|sum|median|x̄|σ|Σ|lsl|usl|target|nominal|(lower|upper) limit|mtbf|mttf|((нижня|верхня) )?межа|номінал|"
    r"min(imum)?|max(imum)?|sd|std|st(d|andard)?\.? ?dev(iation)?|limit|tolerance|"
    r"сер|ср|скв|ско|мін|мин|макс|(міні|мини|макси)мум|норма|допуск"
)
_SUM = re.compile(rf"\s*({_SUMS})\b", re.IGNORECASE)
# Before a number these name a unit, as in SD-1.
_STATISTIC = re.compile(rf"\s*({_STATISTICS})(?!\w)(?![\s.#№/-]*\d)", re.IGNORECASE)
_ALONE = re.compile(
    rf"\s*({_SUMS}|{_STATISTICS})\.?( (values?|значення|значение|арифметичне|арифметическое))?[\s.:=]*", re.IGNORECASE
)
_DIFFERENCE = re.compile(
    r"\s*(Δ|(change|delta|difference|drift|range|spread|nominal|spec|зміна|приріст|різниця|розмах|номінал|межа|"
    r"изменение|прирост|разность)\b)",
    re.IGNORECASE,
)
_SIGNATURE = re.compile(
    r"\s*(\*|_{3}|(prepared|compiled|checked|approved|signed|tested|measured|inspected|witnessed|reviewed|signature|"
    r"inspector|engineer|date|notes?|remarks?|ск?ла[вл]\w*|перевір(ив|ил|ен)\w*|затверд\w+|викона(в|л)\w*|погод\w+|"
    r"підпис\w*|примітк\w+|дата|інженер|начальник|контролер|майстер|состави\w+|провери\w+|утвер\w+|подпис\w+|"
    r"примечани\w+)\b)",
    re.IGNORECASE,
)


def names_a_sum(cell: Cell) -> bool:
    """It starts with a word such as Total or Середнє."""
    return isinstance(cell, str) and bool(_SUM.match(cell))


def names_a_summary(cell: Cell) -> bool:
    """It starts with such a word, or with one such as Max or Норма, which are ordinary words in a remark."""
    return isinstance(cell, str) and bool(_SUM.match(cell) or _STATISTIC.match(cell))


def is_only_a_summary_word(cell: Cell) -> bool:
    """True for `Mean value:`, and false for `Total loss` or `Limit valve`."""
    return isinstance(cell, str) and bool(_ALONE.fullmatch(cell))


def names_a_derived_column(cell: Cell) -> bool:
    """The heading of a column beside the measurements that is worked out from them, or gives their limit."""
    return names_a_summary(cell) or (isinstance(cell, str) and bool(_DIFFERENCE.match(cell)))


def starts_a_note(cell: Cell) -> bool:
    return isinstance(cell, str) and bool(_SIGNATURE.match(cell))
