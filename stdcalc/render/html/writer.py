"""Blocks as HTML. The names of the classes are those that an organisation's `custom.css` can rely on."""

from collections.abc import Iterable
from html import escape

from stdcalc.document import blocks
from stdcalc.document.blocks import Block
from stdcalc.document.inline import plain_text
from stdcalc.document.picture import ImageFile
from stdcalc.document.report import Report
from stdcalc.render.html.inline import InlineWriter, classes
from stdcalc.render.html.medium import Medium
from stdcalc.render.html.steps import StepWriter
from stdcalc.render.html.tables import caption_html, continuation_anchor, table_html, word_breaking
from stdcalc.render.images import data_url

VERDICT_ANCHOR = "verdict"
VERDICT_LINE_ANCHOR = "verdict-line"


class BlockWriter:
    """`continuations` fills up with the words that head the later pages of tables, by the ids of their places."""

    def __init__(self, report: Report, medium: Medium, *, with_contents: bool) -> None:
        self.report = report
        self.medium = medium
        self.inline = InlineWriter(medium.name == "html", {file.name: file.content for file in report.attachments})
        self.steps = StepWriter(medium, self.inline, report.layout == "eskd")
        self.continuations: dict[str, str] = {}
        self._with_contents = with_contents
        self._has_verdict = False

    def sequence(self, items: Iterable[Block]) -> str:
        return "\n".join(map(self.block, items))

    def block(self, block: Block) -> str:
        match block:
            case blocks.PageBreak():
                return '<div class="page-break"></div>'
            case blocks.Heading():
                return _heading(block)
            case blocks.Paragraph():
                kinds = classes(block.aside and "aside", block.leads and "lead", block.tone)
                return f"<p{kinds}>{self.inline.content(block.content)}</p>"
            case blocks.Items():
                return self._items(block)
            case blocks.Facts():
                return f'<table class="facts">{"".join(map(self._fact, block.facts))}</table>'
            case blocks.Panel():
                label = f'<p class="label">{escape(block.label)}</p>'
                return f'<div class="{block.kind}">{label}{self.sequence(block.blocks)}</div>'
            case blocks.Verdict():
                return self._verdict(block)
            case blocks.Table():
                return self._table(block)
            case blocks.Step():
                return self.steps.step(block)
            case blocks.Figure():
                return self._figure(block)
            case blocks.SignOff():
                return self._sign_off(block)
            case blocks.Contents():
                return _contents(block) if self._with_contents else ""

    def _items(self, items: blocks.Items) -> str:
        html = "".join(f"<li>{self._item(item)}</li>" for item in items.items)
        if items.first_number is None:
            return f"<ul{classes(items.kind)}>{html}</ul>"
        # WeasyPrint does not read the attribute.
        start = f'start="{items.first_number}" style="counter-reset: list-item {items.first_number - 1}"'
        return f"<ol {start}>{html}</ol>"

    def _item(self, item: tuple[Block, ...]) -> str:
        match item:
            case (blocks.Paragraph(content),):
                return self.inline.content(content)
        return self.sequence(item)

    def _fact(self, fact: blocks.Fact) -> str:
        text = plain_text(fact.content)
        kinds = classes(text == self.report.digest and "digest", word_breaking(text))
        label = f"<th{classes(word_breaking(fact.label))}>{escape(fact.label)}</th>"
        return f"<tr>{label}<td{kinds}>{self.inline.content(fact.content)}</td></tr>"

    def _verdict(self, verdict: blocks.Verdict) -> str:
        # The formal layout repeats the verdict in its conclusion.
        anchor = "" if self._has_verdict else f' id="{VERDICT_ANCHOR}"'
        line_anchor = "" if self._has_verdict else f' id="{VERDICT_LINE_ANCHOR}"'
        self._has_verdict = True
        lines = [f"<p{line_anchor}>{escape(verdict.label)} — {escape(verdict.line)}</p>"]
        lines += [f'<p class="finding">{escape(text)}</p>' for text in verdict.qualifiers]
        for finding in verdict.findings:
            label = f'<b class="{finding.tone}">{escape(finding.label)}.</b>'
            lines.append(f'<p class="finding">{label} {escape(finding.text)}</p>')
        return f'<div class="verdict {verdict.tone or "none"}"{anchor}>{"".join(lines)}</div>'

    def _table(self, table: blocks.Table) -> str:
        if self.inline.on_screen or not (table.caption and table.caption.continued):
            return table_html(table, self.inline)
        anchor = continuation_anchor(len(self.continuations) + 1)
        self.continuations[anchor] = table.caption.continued
        return table_html(table, self.inline, anchor)

    def _figure(self, figure: blocks.Figure) -> str:
        if isinstance(figure.picture, ImageFile):
            url = data_url(figure.picture.media_type, figure.picture.content)
            image = f'<img class="sketch" src="{url}" alt="{escape(figure.description)}">'
        else:
            image = self.medium.picture(figure.picture, figure.description)
        caption = f"<figcaption>{caption_html(figure.caption)}</figcaption>"
        return f"<figure{self.inline.target(figure.caption.anchor)}>{image}{caption}</figure>"

    def _sign_off(self, sign_off: blocks.SignOff) -> str:
        rows = "".join(_signer(signer) for signer in sign_off.signers if self.medium.signs_in_table(signer))
        if not rows:
            return ""
        head = "".join(f"<th>{escape(heading)}</th>" for heading in sign_off.headings)
        table = f'<table class="signoff"><thead><tr>{head}</tr></thead>{rows}</table>'
        return f'<section class="signing"><h2 class="minor">{escape(sign_off.title)}</h2>{table}</section>'


def _heading(heading: blocks.Heading) -> str:
    tag = f"h{heading.level + 1}"
    attribute = f'id="{heading.anchor}"' if heading.anchor else 'class="minor"'
    if heading.number:
        attribute += ' class="numbered"'
    return f"<{tag} {attribute}>{escape(heading.numbered)}</{tag}>"


def _signer(signer: blocks.Signer) -> str:
    role = f"<td{classes(word_breaking(signer.role))}>{escape(signer.role)}</td>"
    position = f'<div class="aside">{escape(signer.position)}</div>' if signer.position else ""
    person = f"<td{classes(word_breaking(f'{signer.name} {signer.position}'))}>{escape(signer.name)}{position}</td>"
    return f'<tr>{role}{person}<td class="signature"><div id="{signer.anchor}"></div></td></tr>'


def _contents(contents: blocks.Contents) -> str:
    entries = [
        f'<a class="level-{heading.level}" href="#{heading.anchor}">{escape(heading.numbered)}</a>'
        for heading in contents.headings
    ]
    return f'<section class="contents"><h2>{escape(contents.title)}</h2>{"".join(entries)}</section>'
