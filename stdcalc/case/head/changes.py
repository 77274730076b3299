"""A case with some of its inputs replaced, as a study needs it."""

from collections.abc import Mapping
from copy import copy
from dataclasses import replace

from stdcalc.case.head.texts import TEXTS
from stdcalc.case.nodes import Items, Keys, Node, Scalar, scalar, under_key
from stdcalc.errors import quoted, refusal, suggestion
from stdcalc.stated import short_name

# For each input, its path under `inputs` as the study types it, and what takes its place.
Changes = Mapping[Scalar, Node]


class ChangedFile(Scalar):
    """The path of an included case, with the changes to make in that case once it is read."""

    changes: Changes


def changed(root: Keys, changes: Changes) -> Keys:
    """A copy of the case, which shares all that is not changed with the original."""
    for path, value in changes.items():
        keys = [key.strip() for key in short_name(path).split(".")]
        changed_root = _with_value(root, ["inputs", *keys], value, path)
        assert isinstance(changed_root, Keys)
        root = changed_root
    return root


def _with_value(node: Node, keys: list[str], value: Node, path: Scalar) -> Node:
    if not keys:
        return _in_place_of(node, value, path)
    if isinstance(node, Scalar):
        return _inside_scalar(node, keys, value, path)
    if isinstance(node, Items):
        return _with_item(node, keys, value, path)
    if node.find("procedure") is not None and keys[0] != "inputs":
        # The inputs of an included case may be named without that word.
        keys = ["inputs", *keys]
    if node.find("steps") is not None:
        _refuse_new_name(node.find("inputs"), keys[1:], path)
    key = Scalar(keys[0])
    result = copy(node)
    if key in node:
        result[key] = _with_value(node[key], keys[1:], value, path)
    elif len(keys) == 1:
        # An input that the case leaves at its default. Its model refuses an unknown one.
        result[scalar(key, path.place)] = _placed(value, node.place.child(key).path)
    else:
        raise refusal(path.place, TEXTS.error("no-such-input", path=quoted(path), advice=suggestion(key, node)))
    return result


def _refuse_new_name(inputs: Node | None, keys: list[str], path: Scalar) -> None:
    """A case that writes its own steps takes an input of any name, so a misspelt one would change nothing."""
    if isinstance(inputs, Keys) and keys and Scalar(keys[0]) not in inputs:
        raise refusal(path.place, TEXTS.error("no-such-input", path=quoted(path), advice=suggestion(keys[0], inputs)))


def _in_place_of(node: Node, value: Node, path: Scalar) -> Node:
    """A single value takes the place of the nominal alone, so that an input keeps its scatter and its source."""
    if isinstance(node, Keys) and isinstance(value, Scalar):
        for key in ("nominal", "value", "file"):
            if node.find(key) is not None:
                return _with_value(node, [key], value, path)
    return _placed(value, node.place.path)


def _with_item(node: Items, keys: list[str], value: Node, path: Scalar) -> Node:
    """The items of a list are counted from 1."""
    numbers = [str(number) for number in range(1, len(node) + 1)]
    if keys[0] not in numbers:
        raise refusal(path.place, TEXTS.error("no-such-input", path=quoted(path), advice=suggestion(keys[0], numbers)))
    index = numbers.index(keys[0])
    result = copy(node)
    result[index] = _with_value(node[index], keys[1:], value, path)
    return result


def _inside_scalar(node: Scalar, keys: list[str], value: Node, path: Scalar) -> Node:
    if node.strip().lower().endswith((".yaml", ".yml")):
        file = ChangedFile(node)
        file.place = node.place
        earlier = node.changes if isinstance(node, ChangedFile) else {}
        file.changes = {**earlier, scalar(".".join(keys), path.place): value}
        return file
    # A plain value that is given scatter, as by `bore.scatter` and `bore.sd`, becomes its nominal.
    return _with_value(under_key("value", node), keys, value, path)


def _placed(node: Node, path: str) -> Node:
    """The node under the name of the input that it replaces. Errors still point to its line in the study."""
    result = copy(node)
    result.place = replace(node.place, path=path)
    if isinstance(result, Keys):
        for key, item in result.items():
            result[key] = _placed(item, f"{path}.{key}")
    if isinstance(result, Items):
        result[:] = [_placed(item, f"{path}.{number}") for number, item in enumerate(result, 1)]
    return result
