"""A step as HTML."""

from dataclasses import dataclass
from html import escape

from stdcalc.document.blocks import Citation, Meaning, Result, Step
from stdcalc.render.html.inline import InlineWriter, symbol_html
from stdcalc.render.html.medium import Medium


def citation_html(citation: Citation, *, in_brackets: bool = False) -> str:
    parts = [escape(citation.source)] if citation.source else []
    if citation.badge:
        parts.append(f'<span class="standing {citation.standing}">{escape(citation.badge)}</span>')
    text = f"({'; '.join(parts)})" if in_brackets else " ".join(parts)
    return f'<span class="source">{text}</span>' if parts else ""


@dataclass(frozen=True)
class StepWriter:
    """In the formal layout a step's source follows its title, in brackets. Otherwise it stands at the right."""

    medium: Medium
    inline: InlineWriter
    is_formal: bool

    def step(self, step: Step) -> str:
        parts = [self._head(step)]
        if step.formula_number:
            parts += [self._numbered_definition(step), self._listed_legend(step)]
        parts += [f'<p class="line">{line}</p>' for line in self.lines(step)]
        asides = [escape(text) for text in step.remarks]
        if step.legend and not step.formula_number:
            asides.insert(0, self._running_legend(step))
        if asides:
            parts.append(f'<p class="aside">{" ".join(asides)}</p>')
        parts += map(self.inline.links, step.links)
        return f'<div class="step"{self.inline.target(step.anchor)}>{"".join(parts)}</div>'

    def lines(self, step: Step) -> list[str]:
        """All but a numbered definition. The result and the method close the last."""
        lines = [self.medium.formula(line, step.title) for line in step.unnumbered_lines]
        if step.result and lines:
            lines[-1] += " " + self._result(step.result)
        elif step.result:
            lines.append(self._result(step.result))
        if step.method:
            lines[-1] += f'\u2002 <span class="aside how">{escape(step.method)}</span>'
        return lines

    def _head(self, step: Step) -> str:
        number = f'<b class="count">{escape(step.number)}</b> ' if step.number else ""
        key = f' <span class="name">{escape(step.key)}</span>' if step.key else ""
        title = f"{number}{escape(step.title)}{key}"
        if not self.is_formal:
            return f'<p class="head">{citation_html(step.citation)}{title}</p>'
        return f'<p class="head">{title} {citation_html(step.citation, in_brackets=True)}</p>'

    def _numbered_definition(self, step: Step) -> str:
        lines = "<br>".join(self.medium.formula(line, step.title) for line in step.definition)
        if step.legend:
            lines += ","
        number = f'<div class="formula-number">{step.formula_number}</div>'
        return f'<div class="definition"><div class="centred">{lines}</div>{number}</div>'

    def _listed_legend(self, step: Step) -> str:
        if not step.legend:
            return ""
        meanings = ";<br>".join(map(self._meaning, step.legend))
        return f'<p class="legend"><span class="where">{escape(step.legend_lead)}</span> {meanings}.</p>'

    def _running_legend(self, step: Step) -> str:
        return f"{escape(step.legend_lead)} {'; '.join(map(self._meaning, step.legend))}."

    def _meaning(self, meaning: Meaning) -> str:
        html = f"{symbol_html(meaning.symbol)}\u00a0– {escape(meaning.text.removesuffix('.'))}"
        target = self.inline.target(meaning.anchor)
        return f"<span{target}>{html}</span>" if target else html

    def _result(self, result: Result) -> str:
        if result.is_list:
            kind = "list"
        elif result.may_wrap:
            kind = "words"
        else:
            kind = "outcome"
        value = f'<span class="result">{escape(result.value)}</span>'
        return f'<span class="{kind}">{self.inline.content(result.lead)}{value}</span>'
