"""The dimension of a quantity."""

from collections.abc import Iterator, Mapping


class Dimension(Mapping[str, float]):
    """The powers of the base quantities, such as `[length]`. That of a plain number is empty, and so is false."""

    __slots__ = ("_powers",)

    def __init__(self, powers: Mapping[str, float] | None = None) -> None:
        self._powers = {base: power for base, power in (powers or {}).items() if power}

    def __getitem__(self, base: str) -> float:
        return self._powers.get(base, 0)

    def __contains__(self, base: object) -> bool:
        return base in self._powers

    def __iter__(self) -> Iterator[str]:
        return iter(self._powers)

    def __len__(self) -> int:
        return len(self._powers)

    def __eq__(self, other: object) -> bool:
        return isinstance(other, Dimension) and self._powers == other._powers

    def __hash__(self) -> int:
        return hash(frozenset(self._powers.items()))

    def __repr__(self) -> str:
        return f"Dimension({self._powers})"

    def __mul__(self, other: "Dimension") -> "Dimension":
        return Dimension({base: self[base] + other[base] for base in self._powers | other._powers})

    def __truediv__(self, other: "Dimension") -> "Dimension":
        return self * other**-1

    def __pow__(self, exponent: float) -> "Dimension":
        return Dimension({base: power * exponent for base, power in self._powers.items()})
