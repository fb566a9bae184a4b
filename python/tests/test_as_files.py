"""An object gives the same result, or the same question, as the files that its library would save of it.

CMFPT_SEEDS=0-200 tries more cases, and every format of each.
"""

import json
import os
import re
import warnings

import igraph
import networkx as nx
import numpy as np
import pandas as pd
import pytest
from shapely.geometry import box

import cmfpt

SEEDS = range(*map(int, os.environ.get("CMFPT_SEEDS", "0-3").split("-")))
IDS = [lambda n: n, lambda n: n + 1, "n{}".format, lambda n: 2**53 + n, lambda n: 25025000100 + 7 * n, "0{:04}".format]
ENDS = [("source", "target"), ("From", "To"), ("u", "v"), ("caller", "callee"), ("h_zone", "w_zone"), (0, 1)]


class Case:
    """A connected graph and a table of its nodes, with names, types, orders and spare columns drawn at random."""

    def __init__(self, seed, folder):
        self.rng, self.seed, self.folder = np.random.default_rng(seed), seed, folder
        self.size = size = 4 * int(self.rng.integers(3, 7))
        self.ids = list(map(self.pick(IDS), self.rng.permutation(size).tolist()))
        self.has_counts = self.pick([False, False, True])
        self.class_name = self.pick(["class", "party", "side"])
        self.weight = self.pick([None, "weight", "Weight", "calls"])
        self.graph = self.pick([nx.Graph, nx.DiGraph])()
        self.graph.add_nodes_from(self.ids)
        for start, step in [(node, 1) for node in range(size)] + self.rng.integers(2, 6, (size, 2)).tolist():
            weight = {self.weight: int(self.rng.integers(1, 9)) / 2} if self.weight else {}
            self.graph.add_edge(self.ids[start], self.ids[(start + step) % size], **weight)

        self.nodes = pd.DataFrame(index=self.ids)
        if self.has_counts:
            self.nodes[["low", "mid", "high"]] = self.rng.integers(1, self.pick([size, 5000]), (size, 3))
            if self.pick([False, True]):
                self.nodes["total"] = self.nodes.sum(axis=1)
        else:
            self.nodes[self.class_name] = self.rng.permutation(self.pick([["a", "b"], [1, 2]]) * (size // 2))
            if self.pick([False, True]):
                self.nodes["height"] = self.rng.random(size)

    def pick(self, choices):
        return choices[self.rng.integers(len(choices))]

    def some(self, formats):
        return formats if "CMFPT_SEEDS" in os.environ else [formats[self.seed % len(formats)]]

    def shuffled(self, frame):
        """In another order, with row numbers that are fresh, as they were, or repeated as after concat."""
        frame = frame.sample(frac=1, random_state=self.rng)
        return self.pick([frame.reset_index(drop=True), frame, frame.set_axis(np.arange(len(frame)) % 9)])

    def table(self):
        """The nodes, and whether their ids are in the index."""
        named = self.nodes.rename_axis(self.pick(["node", "id", "person", "GEOID"]))
        flat = self.shuffled(named.reset_index())
        return self.pick([(self.nodes[::-1], True), (named, True), (flat, False), (flat.iloc[:, ::-1], False)])

    def saved(self, name, frame, needs_index, format):
        path = self.folder / f"{name}.{format.split()[0]}"
        if format == "json":
            (frame.reset_index() if needs_index else frame).to_json(path, orient="records", double_precision=15)
        else:
            frame.to_csv(path, index=needs_index or format == "csv with index")
        return path

    def outcome(self, graph, classes, **keywords):
        """Each class's times, or the keywords that a refusal asks for."""
        keywords["counts" if self.has_counts else "classes"] = classes
        with warnings.catch_warnings():
            warnings.simplefilter("ignore", cmfpt.CmfptWarning)
            try:
                tau = cmfpt.run(graph, method="annealed" if self.has_counts else None, permutations=0, **keywords).tau
            except cmfpt.InputError as error:
                return set(re.findall(r"\w+_columns?|format", str(error))) or str(error)
        return {(str(source), str(target)): round(time, 7) for (source, target), time in tau.stack().items()}

    def expected(self, graph, weight, directed=False):
        """From a matrix and a list, which leave nothing to choose."""
        matrix = nx.to_numpy_array(graph, self.ids, weight=weight)
        matrix = matrix + matrix.T if graph.is_directed() and not directed else matrix
        names = ["low", "mid", "high"]
        if self.has_counts:
            return self.outcome(matrix, self.nodes[names].to_numpy(), class_names=names)
        return self.outcome(matrix, self.nodes[self.class_name].tolist())

    def check(self, found, expected, files):
        assert isinstance(found, set) or found == expected
        for format in self.some(list(files)):
            assert files[format]() == found, format


@pytest.fixture(params=SEEDS)
def case(request, tmp_path):
    return Case(request.param, tmp_path)


def test_frames_of_edges(case):
    ends = case.pick(ENDS[: 5 if case.weight else 6])
    edges = nx.to_pandas_edgelist(case.graph).rename(columns=dict(zip(ENDS[0], ends)))
    is_stated = case.graph.is_directed() and ends in ENDS[:3]
    edges = edges.assign(Type="Directed") if is_stated else edges
    edges = case.shuffled(edges.iloc[:, :: case.pick([1, -1]) if ends in ENDS[:3] else 1])
    is_indexed = ends != (0, 1) and case.pick([False, False, True])
    edges = edges.set_index(list(ends)) if is_indexed else edges
    table, has_index = case.table()

    def saved(format):
        graph = case.saved("edges", edges, is_indexed, format)
        header = {"header": True} if ends == (0, 1) and format != "json" else {}
        return lambda: case.outcome(graph, case.saved("nodes", table, has_index, format), **header)

    expected = case.expected(case.graph, case.weight if case.weight != "calls" else None, is_stated)
    files = {format: lambda format=format: saved(format)() for format in ["csv", "csv with index", "json"]}

    # An index that could hold the ids raises a question that a file without it does not.
    found = case.outcome(edges, table)
    case.check(found, expected, files if found == expected else {"csv with index": files["csv with index"]})


def test_labelled_matrices(case):
    matrix = nx.to_pandas_adjacency(case.graph, weight=case.weight).sample(frac=1, random_state=case.rng)
    matrix = case.pick([matrix, matrix.where(matrix > 0), matrix.rename_axis("from")])
    table, has_index = case.table()
    files = [case.saved(name, *frame, "csv") for name, frame in {"m": (matrix, True), "n": (table, has_index)}.items()]
    expected = case.expected(case.graph, case.weight, directed=True)
    case.check(case.outcome(matrix, table), expected, {"csv": lambda: case.outcome(*files)})


@pytest.mark.parametrize("library", ["networkx", "igraph"])
def test_graphs(case, library):
    graph, (table, has_index) = case.graph, case.table()
    classes = in_file = ["low", "mid", "high"] if case.has_counts else case.class_name
    if case.pick([False, True]):
        classes, in_file = table, case.saved("nodes", table, has_index, "csv")
    else:
        nx.set_node_attributes(graph, case.nodes.to_dict("index"))
    writers = {
        "graphml": nx.write_graphml,
        "gml": nx.write_gml,
        "gexf": nx.write_gexf,
        "json": lambda graph, path: open(path, "w").write(json.dumps(nx.node_link_data(graph))),
    }
    if library == "igraph":
        # Its writers would round a number to 15 digits.
        graph = igraph.Graph.from_networkx(graph)
        graph.vs["_nx_name"] = case.ids
        graph.vs["name"], writers = list(map(str, case.ids)), {"graphml": igraph.Graph.write_graphml}
        del graph.vs["_nx_name"]
    elif classes is table and not graph.is_directed() and case.weight in (None, "weight"):
        writers["txt"] = nx.write_edgelist

    def saved(format):
        writers[format](graph, str(case.folder / f"graph.{format}"))
        return case.outcome(case.folder / f"graph.{format}", in_file)

    files = {format: lambda format=format: saved(format) for format in writers}
    named = graph
    if library == "igraph":
        named = graph.copy()
        named.vs["name"] = case.ids
    expected = case.expected(case.graph, case.weight if case.weight != "calls" else None, directed=True)
    case.check(case.outcome(named, classes), expected, files)


def test_maps(case):
    import geopandas

    cells = [divmod(place, 4) for place in range(case.size)]
    squares = [box(x, y, x + 1, y + 1) for x, y in cells]
    table, has_index = case.table()
    areas = geopandas.GeoDataFrame({table.index.name or "GEOID": case.ids}, geometry=squares)
    classes = in_file = ["low", "mid", "high"] if case.has_counts else case.class_name
    if case.pick([False, True]):
        classes, in_file = table, case.saved("nodes", table, has_index, "csv")
    else:
        areas[case.nodes.columns] = case.nodes.reset_index(drop=True)

    def saved(format):
        areas.to_file(case.folder / f"map.{format}", driver="GeoJSON" if format == "geojson" else None)
        return case.outcome(case.folder / f"map.{format}", in_file, contiguity="rook")

    files = {format: lambda format=format: saved(format) for format in ["gpkg", "geojson", "shp"]}
    grid = nx.relabel_nodes(nx.grid_2d_graph(case.size // 4, 4), dict(zip(cells, case.ids)))
    case.check(case.outcome(areas, classes, contiguity="rook"), case.expected(grid, None), files)
