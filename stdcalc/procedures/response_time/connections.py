"""Whether the blocks name each other and hang together."""

from collections.abc import Collection, Iterator

from stdcalc.extension import Inputs, Problem, Word, limits, quoted, suggestion
from stdcalc.procedures.response_time.blocks import Blocks
from stdcalc.procedures.response_time.texts import TEXTS


def check_connections(valve: Blocks) -> Iterator[Problem]:
    faces = sum(len(body.faces or ()) for body in valve.bodies.values())
    seals = sum(len(body.seals or ()) for body in valve.bodies.values())
    if max(len(_named_blocks(valve)), faces, seals) > limits.VALVE_BLOCKS:
        yield Problem(valve.place, TEXTS.error("too-many-blocks", most=limits.VALVE_BLOCKS))
        return
    problems = [*_repeated_names(valve), *_unknown_names(valve)]
    yield from problems or _loose_blocks(valve)


def _named_blocks(valve: Blocks) -> list[tuple[str, Inputs]]:
    groups = (valve.bodies, valve.reservoirs or {}, valve.chambers or {}, valve.orifices or {})
    return [named for group in groups for named in group.items()]


def _repeated_names(valve: Blocks) -> Iterator[Problem]:
    seen = set()
    for name, block in _named_blocks(valve):
        if name in seen:
            yield Problem(block.place, TEXTS.error("repeated-name", name=quoted(name)))
        seen.add(name)


def _unknown_names(valve: Blocks) -> Iterator[Problem]:
    yield from _unknown("no-such-body", valve.bodies, valve.solenoid.moves, valve.watch)
    for chamber in (valve.chambers or {}).values():
        yield from _unknown("no-such-reservoir", valve.reservoirs or {}, chamber.starts_as)
    for body in valve.bodies.values():
        yield from _unknown("no-such-space", valve.space_names, *(face.space for face in body.faces or ()))
    for orifice in (valve.orifices or {}).values():
        yield from _unknown("no-such-space", valve.space_names, orifice.inlet, orifice.to)
        yield from _unknown("no-such-body", valve.bodies, orifice.opened_by, orifice.closed_by)
        if orifice.inlet.word == orifice.to.word:
            yield Problem(orifice.to.place, TEXTS.error("orifice-to-itself"))


def _unknown(error: str, known: Collection[str], *names: Word | None) -> Iterator[Problem]:
    for name in names:
        if name and name.word not in known:
            yield Problem(name.place, TEXTS.error(error, name=quoted(name.word), advice=suggestion(name.word, known)))


def _loose_blocks(valve: Blocks) -> Iterator[Problem]:
    armature = valve.solenoid.moves.word
    reached = _reached_from(armature, _links(valve))
    for name, block in _named_blocks(valve):
        if name not in reached:
            yield Problem(block.place, TEXTS.error("not-connected", name=quoted(name)))
        elif name in valve.bodies and name != armature and not valve.bodies[name].faces:
            yield Problem(block.place, TEXTS.error("nothing-moves-it", name=quoted(name)))


def _links(valve: Blocks) -> list[set[str]]:
    """The names of the blocks that each face or orifice joins."""
    links = [{name, face.space.word} for name, body in valve.bodies.items() for face in body.faces or ()]
    for name, orifice in (valve.orifices or {}).items():
        ends = (orifice.inlet, orifice.to, orifice.seat_body)
        links.append({name, *(end.word for end in ends if end)})
    return links


def _reached_from(start: str, links: list[set[str]]) -> set[str]:
    reached = {start}
    for _ in links:
        for link in links:
            if link & reached:
                reached |= link
    return reached
