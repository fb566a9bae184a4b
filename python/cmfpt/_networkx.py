"""The edges of a networkx graph as arrays. G.edges takes seconds at a million, so every pass here runs in C."""

from collections.abc import Hashable, Iterator
from itertools import chain
from operator import methodcaller
from typing import Any

import numpy as np
from numpy.typing import NDArray

Numbers = NDArray[np.int64]


class Adjacency:
    """Each edge once: the places of its ends among the nodes, and its attributes."""

    def __init__(self, graph: Any) -> None:
        self.nodes = list(graph)
        self._ahead = list(map(dict(graph.adjacency()).__getitem__, self.nodes))
        starts, entries = _entries(self._ahead)
        paired = None if graph.is_directed() else self._paired(starts, entries)
        chosen, self.targets = paired or self._looked_up(starts, graph.is_directed())
        self.sources, self._edges = starts[chosen], entries[chosen]
        if graph.is_multigraph():
            parallel, self._edges = _entries(self._edges)
            self.sources, self.targets = self.sources[parallel], self.targets[parallel]

    def attribute_names(self) -> Iterator[Hashable]:
        return chain.from_iterable(self._edges)

    def values_of(self, name: Hashable) -> Iterator[Any]:
        """As in networkx, an edge that lacks the attribute weighs 1."""
        return map(methodcaller("get", name, 1), self._edges)

    def _looked_up(self, starts: Numbers, is_directed: bool) -> tuple[Numbers, Numbers]:
        place = dict(zip(self.nodes, range(len(self.nodes))))
        ends = np.fromiter(map(place.__getitem__, chain.from_iterable(self._ahead)), np.int64, len(starts))
        chosen = np.flatnonzero((starts <= ends) | is_directed)
        return chosen, ends[chosen]

    def _paired(self, starts: Numbers, entries: NDArray[Any]) -> tuple[Numbers, Numbers] | None:
        """Both ends of an edge hold the same dict, so sorting by address pairs them, faster than hashing their ids.

        None for a view, or a graph that was put together in some other way.
        """
        if set(map(type, self._ahead)) != {dict}:
            return None
        addresses = np.frombuffer(entries.tobytes(), np.intp)
        order = np.argsort(addresses, kind="stable")
        first = np.flatnonzero(np.diff(addresses[order], prepend=0))
        uses = np.diff(first, append=len(order))
        one, other = order[first], order[first + uses - 1]
        loops = one[uses == 1]
        is_loop = (self._ahead[at].get(self.nodes[at]) is entry for at, entry in zip(starts[loops], entries[loops]))
        return (one, starts[other]) if uses.max(initial=0) <= 2 and all(is_loop) else None


def _entries(mappings: Any) -> tuple[Numbers, NDArray[Any]]:
    """All the values of some mappings, each with the place of its mapping."""
    sizes = np.fromiter(map(len, mappings), np.int64, len(mappings))
    values = chain.from_iterable(mapping.values() for mapping in mappings)
    return np.repeat(np.arange(len(mappings)), sizes), np.fromiter(values, object, sizes.sum())
