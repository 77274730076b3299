"""The shape of a whole case: its head, around the inputs of the procedure that it names."""

from collections.abc import Mapping, Sequence
from dataclasses import replace
from functools import lru_cache
from typing import get_args

from stdcalc.case.document.block import Sketch
from stdcalc.case.head.head import Head
from stdcalc.case.scatter.production import built_in_laws
from stdcalc.engine import registry
from stdcalc.engine.procedure import Procedure
from stdcalc.errors import UnplacedError
from stdcalc.messages import DEFAULT_LANGUAGE, Catalogue
from stdcalc.stated import ScatterShape
from stdcalc.workbench.form.describing import Describer
from stdcalc.workbench.form.shapes import ANYTHING, Block, Depending, Entries, Shape, Value, as_mapping, settled
from stdcalc.workbench.text.spans import Data
from stdcalc.workbench.texts import hint, label

# For each key that decides the kind of a block, the keys that the form offers with it.
_STUDY_KINDS = {"solve": ("between",), "sweep": ("from", "to", "points", "values"), "variants": ()}
_STEP_KINDS = {
    "formula": ("name", "unit", "title", "source"),
    "solve": ("name", "between", "unit", "title", "source"),
    "plot": ("against", "from", "to", "title"),
    "section": (),
    "text": (),
}


def case_shape(language: str) -> Shape:
    def choose(data: Data | None) -> Shape:
        case = as_mapping(data)
        name = case.get("procedure")
        own_laws = tuple(as_mapping(case.get("scatter_laws")))
        return _case(procedure_named(name), language, own_laws)

    return Depending(choose)


def procedure_named(name: Data | None) -> Procedure | None:
    try:
        return registry.find(name.strip().casefold()) if isinstance(name, str) else None
    except UnplacedError:
        return None


@lru_cache(maxsize=32)
def _case(procedure: Procedure | None, language: str, own_laws: tuple[str, ...]) -> Block:
    laws = [*get_args(ScatterShape), *built_in_laws(), *own_laws]
    describer = Describer(procedure.catalogue if procedure else Catalogue(), language, laws, case_shape(language))
    head = describer.block(Head, "")
    has_steps = procedure is not None and "steps" in procedure.inputs.model_fields
    inputs = describer.block(procedure.inputs) if procedure else ANYTHING
    names = registry.names()
    shapes: dict[str, Shape] = {
        "procedure": Value("choice", choices=dict(zip(names, names, strict=True))),
        "inputs": inputs,
        "document": _document(head, describer),
        "require": replace(_entries(head, "require"), offer="results"),
        "accept": replace(_entries(head, "accept"), offer="failedChecks"),
        "expect": replace(_entries(head, "expect"), offer="results"),
        "study": _study(head),
        "simulation": _with(_block(head, "simulation"), correlation=_correlations(language)),
    }
    if procedure and has_steps:
        shapes |= _worksheet(procedure, describer)
    case = _with(head, **shapes)
    unoffered = ("format",) if has_steps else ("format", "steps")
    slots = dict(case.slots)
    slots["language"] = replace(slots["language"], default=DEFAULT_LANGUAGE)
    slots["steps"] = replace(slots["steps"], required=has_steps)
    return Block(slots, lambda _: [key for key in slots if key not in unoffered])


def _block(parent: Block, key: str) -> Block:
    shape = settled(parent.slots[key].shape, None)
    assert isinstance(shape, Block)
    return shape


def _entries(parent: Block, key: str) -> Entries:
    shape = settled(parent.slots[key].shape, None)
    assert isinstance(shape, Entries)
    return shape


def _with(block: Block, **shapes: Shape) -> Block:
    changed = {key: replace(block.slots[key], shape=shape) for key, shape in shapes.items()}
    return replace(block, slots={**block.slots, **changed})


def _of_kinds(block: Block, kinds: Mapping[str, Sequence[str]]) -> Block:
    def relevant(data: Mapping[str, Data]) -> Sequence[str]:
        kind = next((kind for kind in kinds if kind in data), None)
        return (kind, *kinds[kind]) if kind else tuple(kinds)

    return replace(block, relevant=relevant)


def _document(head: Block, describer: Describer) -> Block:
    document = _block(head, "document")
    image = Value("image", hint("image", describer.language))
    caption = describer.block(Sketch, "document.sketch.").slots["caption"]
    sketch = replace(image, value_keys=("file",), options=Block({"caption": caption}))
    sketches = Entries(sketch, is_named=False, takes_one=True)
    # A reference may hold a semicolon, so each has a line of its own.
    slots = dict(_with(document, logo=image, sketch=sketches, references=Entries(Value(), is_named=False)).slots)
    return Block({"layout": replace(slots.pop("layout"), default="plain"), **slots})


def _study(head: Block) -> Block:
    study = _block(head, "study")
    an_input = Value(offer="inputs")
    variants = Entries(Entries(ANYTHING, is_named=True, offer="inputs"), is_named=True)
    return _of_kinds(_with(study, solve=an_input, sweep=an_input, variants=variants), _STUDY_KINDS)


def _correlations(language: str) -> Shape:
    return Entries(Value("several", hint("correlation", language), takes_list=True, is_list=True), is_named=False)


def _worksheet(procedure: Procedure, describer: Describer) -> dict[str, Shape]:
    """A procedure whose steps the case writes takes both blocks as its inputs."""
    language = describer.language
    blocks = describer.block(procedure.inputs, "")
    inputs = settled(blocks.slots["inputs"].shape, None)
    steps = settled(blocks.slots["steps"].shape, None)
    if isinstance(inputs, Entries):
        starts: dict[str, Data] = {label("new.value", language): "", label("new.table", language): {"table": ""}}
        inputs = replace(inputs, starts=starts)
    step = settled(steps.item, None) if isinstance(steps, Entries) else None
    if isinstance(step, Block) and "formula" in step.slots:
        kinds = {kind: keys for kind, keys in _STEP_KINDS.items() if kind in step.slots}
        # A step keeps its kind and its name while they are typed anew.
        slots = {key: replace(slot, required=key in (*kinds, "name")) for key, slot in step.slots.items()}
        if "between" in slots:
            ends = Value("several", hint("study.between", language), takes_list=True, is_list=True)
            slots["between"] = replace(slots["between"], shape=ends)
        starts = {slots[kind].label: _new_step(kind) for kind in kinds}
        steps = Entries(_of_kinds(Block(slots), kinds), is_named=False, starts=starts)
    return {"inputs": inputs, "steps": steps}


def _new_step(kind: str) -> Data:
    return {"name": "", kind: ""} if "name" in _STEP_KINDS[kind] else {kind: ""}
