"""Classes are joined by id, and come back as the caller's own values."""

import datetime

import networkx as nx
import numpy as np
import pandas as pd
import pytest

import cmfpt

AWKWARD = ["01", "1", " 1", "NA", "nan", "", "=1+1", "'=1", "-x", "#tag", "a,b", 'q"q', "two\nlines", "e\u0301", "\xe9"]
AWKWARD += ["東京", "1.0", "Total", "a\tb", "\xa0", "A", "a", "Inf", "x*", "a=b,c"]

pytestmark = pytest.mark.filterwarnings("ignore:.*(differ|trusted|read as a class|may be an id):cmfpt.CmfptWarning")


def ring(ids):
    return nx.relabel_nodes(nx.circulant_graph(len(ids), [1, 2]), dict(enumerate(ids)))


@pytest.mark.parametrize(
    "ids",
    [
        AWKWARD,
        [1, "1", 1.5, (1, 2), frozenset([3]), -4],
        [2**62 + step for step in range(5)],
        [2**70 + step for step in range(5)],
        [(x, str(y)) for x in range(2) for y in range(3)],
        [(0,), (0, 1), (0, 1, 2), (1,), (np.int64(2), 2)],
        [0.5, 1.0, 1e-7, 1e22, -3.25],
        [datetime.date(2020, 1, day) for day in range(1, 6)],
    ],
)
def test_ids_of_any_type_come_back(ids, assert_times):
    graph = ring(ids)
    classes = {node: "ab"[place % 3 == 0] for place, node in reversed(list(enumerate(ids)))}
    result = cmfpt.run(graph, classes, permutations=0)
    assert_times(result, nx.to_numpy_array(graph), list(graph), [classes[node] for node in graph])
    assert list(map(type, result.nodes.index.tolist())) == list(map(type, graph))
    assert set(result.table("polarisation")["id"]) == set(ids)


@pytest.mark.parametrize(
    "names", [AWKWARD, [10, 2, 1], [True, False], [1, "1"], [(0, 1), (1, 0)], [0.5, 2.0], [-1, -2], ["Infinity", "b"]]
)
def test_classes_of_any_type_come_back(names, assert_times):
    graph = ring(range(3 * len(names)))
    result = cmfpt.run(graph, dict(enumerate(names * 3)), permutations=0)
    assert_times(result, nx.to_numpy_array(graph), list(graph), names * 3)
    assert sorted(map(repr, result.classes.tolist())) == sorted(map(repr, names))
    assert result.pairs["tau"].tolist() == result.tau.to_numpy().ravel().tolist()
    assert result.pairs.index.tolist() == [(source, target) for source in result.classes for target in result.classes]


@pytest.mark.parametrize("names", [[name for name in AWKWARD if name != "Total"], [3, 2, 1], ["a", "b", "c"]])
def test_every_column_of_plain_counts_is_a_class(names):
    counts = pd.DataFrame(np.random.default_rng(4).integers(1, 900, (40, len(names))), columns=names)
    result = cmfpt.run(ring(range(40)), counts=counts[::-1], permutations=0, realisations=400)
    assert result.classes.tolist() == names
    np.testing.assert_allclose(result.class_sizes, counts.div(counts.sum(axis=1), axis=0).sum())


def test_counts_in_each_form_agree(grid):
    columns = ["low", "middle", "high"]
    forms = [
        {"counts": columns},
        {"counts": grid[columns].sort_index()},
        {"counts": grid[columns].to_dict("index")},
        {"counts": grid[["code", *columns]], "id_column": "code", "graph_id_column": "code"},
        {"count_columns": "low..high"},
    ]
    first, *others = [cmfpt.run(grid, permutations=0, **form).tau for form in forms]
    assert first.columns.tolist() == columns
    for other in others:
        pd.testing.assert_frame_equal(other, first)


def test_a_total_a_code_or_a_year_among_the_counts_is_no_class(grid):
    counts = grid[["code", "low", "high"]].assign(total=grid["low"] + grid["high"], year=2020)
    assert cmfpt.run(grid, counts=counts, permutations=0).classes.tolist() == ["low", "high"]


def test_counts_that_were_copied_from_the_map_are_not_taken_for_its_ids(grid):
    grid["low"] = 97 * np.arange(1, 21)
    result = cmfpt.run(grid, counts=grid[["low", "middle", "high"]].add_prefix("n_"), permutations=0)
    assert result.classes.tolist() == ["n_low", "n_middle", "n_high"]
    assert result.nodes.index.tolist() == grid.index.tolist()


def test_an_ordered_categorical_keeps_its_order(karate):
    sizes = pd.Categorical(["small", "large"] * 17 + ["huge"], ["small", "medium", "large", "huge"], ordered=True)
    with pytest.warns(cmfpt.CmfptWarning, match="ignored 1 listed node"):
        assert cmfpt.run(karate, pd.Series(sizes)).classes.tolist() == ["small", "large"]


def test_intervals_from_qcut(karate):
    classes = pd.qcut(pd.Series(range(34)), 3)
    result = cmfpt.run(karate, classes, permutations=0)
    assert result.classes.tolist() == classes.cat.categories.tolist()
    assert result.nodes["class"].tolist() == classes.tolist()


def test_numbers_are_cut(grid):
    result = cmfpt.run(grid, "low", thresholds=[40], class_names=["few", "many"])
    assert (result.nodes["class"] == "many").tolist() == (grid["low"] >= 40).tolist()


def test_classes_are_merged(karate):
    result = cmfpt.run(karate, {node: node % 4 for node in karate}, merge={"odd": [1, 3]}, permutations=0)
    assert result.class_sizes.to_dict() == {0: 9, 2: 8, "odd": 17}


@pytest.mark.parametrize("missing", [None, np.nan, pd.NA])
def test_a_missing_class_is_none(karate, missing):
    with pytest.warns(cmfpt.CmfptWarning, match="no class"):
        result = cmfpt.run(karate, {node: missing if node == 5 else node % 2 for node in karate})
    assert result.classes.tolist() == [0, 1]
    assert result.nodes.index[result.nodes["class"].isna()].tolist() == [5]
    assert repr(result.nodes["class"].loc[1]) == "1"


def test_strata_and_source_weights_are_joined_by_id(karate, clubs):
    people = pd.Series(np.arange(1.0, 35))[::-1]
    result = cmfpt.run(karate, "club", source_weights=people, shuffle_within={node: node % 2 for node in karate})
    inside = clubs.index[clubs == "Mr. Hi"]
    expected = np.average(result.by_node().loc[inside, "Officer"], weights=people[inside])
    assert result.tau.loc["Mr. Hi", "Officer"] == pytest.approx(expected)
    assert result.strata == 2

    nx.set_node_attributes(karate, people.to_dict(), "people")
    np.testing.assert_allclose(cmfpt.run(karate, clubs, source_weights="people").tau, result.tau)


def test_a_file_beside_an_object(repository, monkeypatch):
    monkeypatch.chdir(repository / "examples/karate")
    classes = pd.read_csv("classes.csv", index_col=0).iloc[:, 0]
    first = cmfpt.run("edges.csv", classes)
    second = cmfpt.run(pd.read_csv("edges.csv"), "classes.csv")
    pd.testing.assert_frame_equal(first.nodes, second.nodes, check_names=False)
    assert sorted(first.nodes.index) == list(range(1, 35))


def test_an_attribute_of_a_file(repository):
    assert cmfpt.run(repository / "examples/formats/village.geojson", "side").classes.tolist() == ["east", "west"]


@pytest.mark.parametrize(
    "keywords, words",
    [
        ({"classes": "party"}, 'no column "party".*club'),
        ({"classes": "clubs.csv"}, "no such file"),
        ({"classes": ["a", "b"] * 17}, "never joined by position"),
        ({"classes": {str(node): node % 2 for node in range(34)}}, r"'0', '1', '2' \(str\).*0, 1, 2 \(int\)"),
        ({"classes": {f"n{node}": node % 2 for node in range(34)}}, "n0"),
        ({"classes": pd.Series(["a", "b"] * 34, [*range(34), *range(1, 35)])}, "one class"),
        ({"classes": {0: ["a", "b"]}}, "give counts"),
        ({"classes": "club", "counts": ["club"]}, "not both"),
        ({"counts": pd.DataFrame({"a": [-1, 5] * 17, "b": 1})}, "negative"),
    ],
)
def test_classes_that_cannot_be_used_are_refused_with_their_cause(karate, keywords, words):
    with pytest.raises(cmfpt.InputError, match=words):
        cmfpt.run(karate, **keywords)


def test_classes_that_are_named_for_community_detection_are_doubted(karate):
    halves = pd.Series({node: node // 17 for node in karate}, name="louvain")
    graph = karate.copy()
    for node, half in halves.items():
        graph.nodes[node]["modularity_class"] = half
    for classes in [halves, halves.to_frame("Leiden"), "modularity_class"]:
        with pytest.warns(cmfpt.CmfptWarning, match="cut from this graph"):
            cmfpt.inspect(graph, classes)
