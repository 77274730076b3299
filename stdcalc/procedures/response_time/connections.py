"""Whether the blocks name each other and hang together."""

from collections.abc import Collection, Iterator
from typing import TYPE_CHECKING

from stdcalc.extension import Problem, Word, limits, quoted, suggestion

if TYPE_CHECKING:
    from stdcalc.procedures.response_time.inputs import ResponseTime


def check_connections(valve: "ResponseTime") -> Iterator[Problem]:
    bodies, reservoirs, chambers, orifices = (
        valve.bodies,
        valve.reservoirs or {},
        valve.chambers or {},
        valve.orifices or {},
    )
    blocks = [item for group in (bodies, reservoirs, chambers, orifices) for item in group.items()]
    faces = [(name, face) for name, body in bodies.items() for face in body.faces or ()]
    if max(len(blocks), len(faces)) > limits.VALVE_BLOCKS:
        yield Problem(valve.place, f"a valve may have {limits.VALVE_BLOCKS} blocks and as many faces")
        return
    spaces = [*reservoirs, *chambers]
    problems = [
        Problem(block.place, f"another block is named {quoted(name)} too; rename one")
        for index, (name, block) in enumerate(blocks)
        if name in dict(blocks[:index])
    ]
    problems += _unknown("body", bodies, valve.solenoid.moves, valve.watch)
    problems += _unknown("reservoir", reservoirs, *(chamber.starts_as for chamber in chambers.values()))
    problems += _unknown("reservoir or chamber", spaces, *(face.space for _, face in faces))
    for orifice in orifices.values():
        problems += _unknown("reservoir or chamber", spaces, orifice.inlet, orifice.to)
        problems += _unknown("body", bodies, orifice.opened_by, orifice.closed_by)
        if orifice.inlet.word == orifice.to.word:
            problems.append(
                Problem(orifice.to.place, "the orifice leads from a space to itself; name two different ones")
            )
    yield from problems
    if problems:
        return

    links = [(name, face.space.word) for name, face in faces]
    for name, orifice in orifices.items():
        links += [(name, end.word) for end in (orifice.inlet, orifice.to, orifice.opened_by, orifice.closed_by) if end]
    reached = {valve.solenoid.moves.word}
    for _ in blocks:
        reached |= {name for link in links if reached & set(link) for name in link}
    for name, block in blocks:
        if name not in reached:
            yield Problem(
                block.place, f"{quoted(name)} is not connected to the rest of the valve; give it a face or an orifice"
            )
        elif name in bodies and name != valve.solenoid.moves.word and not bodies[name].faces:
            yield Problem(block.place, f"nothing can move {quoted(name)}; give it a face on which a pressure acts")


def _unknown(kind: str, known: Collection[str], *names: Word | None) -> Iterator[Problem]:
    for name in names:
        if name and name.word not in known:
            yield Problem(name.place, f"there is no {kind} named {quoted(name.word)}; {suggestion(name.word, known)}")
