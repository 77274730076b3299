"""A value against a limit."""

from typing import Any, Literal, get_args

Relation = Literal["<", "<=", ">", ">="]
RELATIONS: tuple[Relation, ...] = get_args(Relation)
# The same comparison, with its sides exchanged.
MIRRORED: dict[Relation, Relation] = {"<": ">", "<=": ">=", ">": "<", ">=": "<="}

# Values this close, relative to the limit, are equal: the difference comes from converting units.
TIE = 1e-13


def meets(si: Any, relation: Relation, limit: Any) -> Any:
    """Whether a number, or each of an array, meets the limit. NaN meets none."""
    tie = TIE * abs(limit)
    match relation:
        case "<":
            return si < limit - tie
        case "<=":
            return si <= limit + tie
        case ">":
            return si > limit + tie
    return si >= limit - tie


def is_lower_limit(relation: Relation) -> bool:
    return relation.startswith(">")
