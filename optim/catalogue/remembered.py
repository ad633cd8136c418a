"""Designing each type once. Catalogues of neighbouring sizes try the same groups many times."""

from hashlib import blake2b

import numpy as np

from optim.model import Demand, Designs
from optim.model.searching import Searcher


class Remembered:
    """The last designer's answers, none of which depends on the other members in its call."""

    def __init__(self) -> None:
        self._designer: Searcher | None = None
        self._places: dict[bytes, int] = {}
        self._designs: list[Designs] = []

    def design(self, designer: Searcher, demand: Demand) -> Designs:
        """As the designer's, which is asked only for the members that it has not seen."""
        if designer is not self._designer:
            self._designer, self._places, self._designs = designer, {}, []
        cases = np.split(np.column_stack([*demand.columns, demand.follows]), demand.first[1:])
        keys = [blake2b(own.tobytes(), digest_size=16).digest() for own in cases]
        if new := {key: member for member, key in enumerate(keys) if key not in self._places}:
            found = designer.design(demand.take(np.array([*new.values()])))
            self._designs = [Designs.joined([*self._designs, found])]
            self._places |= {key: place for place, key in enumerate(new, len(self._places))}
        return self._designs[0].take(np.array([self._places[key] for key in keys]))
