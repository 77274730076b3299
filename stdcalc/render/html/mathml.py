"""A formula as MathML, which browsers lay out themselves."""

from html import escape

from stdcalc.document import formula_tree as tree
from stdcalc.document.formula_tree import Formula, Line, is_tall


def line_mathml(line: Line) -> str:
    """Each piece is a formula of its own, so that a narrow window can break the line between any two."""
    return "<wbr>".join(f'<math displaystyle="true">{_row(piece)}</math>' for piece in line)


def _row(formula: Formula) -> str:
    return f"<mrow>{_element(formula)}</mrow>"


def _element(formula: Formula) -> str:
    match formula:
        case tree.Word(text, italic=True):
            return f"<mi>{escape(text)}</mi>"
        case tree.Word(text):
            # Not <mtext>: a sign that has only that around it loses its room.
            return f"<mn>{escape(text)}</mn>" if text[:1].isdigit() else f'<mi mathvariant="normal">{escape(text)}</mi>'
        case tree.Sign(text):
            room = f'lspace="{formula.room}em" rspace="{formula.room}em"'
            return f'<mo stretchy="false" {room}>{escape(text)}</mo>'
        case tree.Space(ems, text):
            punctuation = f"<mtext>{escape(text.strip())}</mtext>" if text.strip() else ""
            return f'{punctuation}<mspace width="{ems}em"></mspace>'
        case tree.Run(items):
            return "".join(map(_element, items))
        case tree.Fraction(above, below):
            return f"<mfrac>{_row(above)}{_row(below)}</mfrac>"
        case tree.Scripts():
            return _scripts(formula)
        case tree.PowerOfTen():
            return _scripts(formula.as_scripts)
        case tree.Root(content):
            return f"<msqrt>{_element(content)}</msqrt>"
        case tree.Brackets(content, opening, closing):
            grows = is_tall(content)
            return f"<mrow>{_bracket(opening, grows)}{_element(content)}{_bracket(closing, grows)}</mrow>"
        case tree.Grouped(content):
            return _element(content)
        case tree.Linked(content, target, title):
            # MathML has no links, but its tokens may hold HTML.
            named = f'title="{escape(title)}" aria-label="{escape(title)}"'
            return f'<mn><a href="#{target}" {named}><math>{_element(content)}</math></a></mn>'


def _scripts(scripts: tree.Scripts) -> str:
    tag = "msub" if scripts.below else "msup"
    if scripts.below and scripts.above:
        tag = "msubsup"
    rows = "".join(_row(part) for part in (scripts.base, scripts.below, scripts.above) if part)
    return f"<{tag}>{rows}</{tag}>"


def _bracket(sign: str, grows: bool) -> str:
    return f'<mo stretchy="{str(grows).lower()}" lspace="0" rspace="0">{sign}</mo>' if sign else ""
