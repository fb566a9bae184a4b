"""Tables, attributes and indexes go over whole, and the command chooses among them as it does in files."""

import igraph
import networkx as nx
import numpy as np
import pandas as pd
import pytest
from shapely.geometry import GeometryCollection, LineString, box

import cmfpt

SIDES = dict(zip("abcd", "AABB"))
PATH = pd.DataFrame({"source": list("abc"), "target": list("bcd")})
BOTH_WAYS = pd.DataFrame({"one": list("abbccd"), "other": list("bacbdc"), "ties": 1})


def across(graph, classes=SIDES, **keywords):
    """The times from A to B and back, which on the path a, b, c, d are 3.5."""
    tau = cmfpt.run(graph, classes, permutations=0, **keywords).tau
    return pytest.approx([tau.loc["A", "B"], tau.loc["B", "A"]])


@pytest.mark.parametrize("name", ["node", "person"])
def test_a_column_of_ids_comes_before_the_row_numbers(name):
    table = pd.DataFrame({name: [0, 2, 1, 3], "class": list("ABAB")})
    assert across(nx.path_graph(4), table, class_column="class") == [3.5, 3.5]


def test_the_ends_may_be_levels_of_the_index():
    ties = pd.DataFrame({"source": list("aaabc"), "target": list("bbbcd"), "weight": 1}).groupby(["source", "target"])
    assert across(ties.sum(), source_column="source", target_column="target") == [7.5, 3.5]
    assert across(ties.size()) == [7.5, 3.5]


def test_a_column_of_types_gives_the_direction():
    assert across(pd.DataFrame({"Source": list("abcd"), "Target": list("bcda"), "Type": "Directed"})) == [1.5, 1.5]


@pytest.mark.filterwarnings("ignore:.*(trusted|Sampling noise):cmfpt.CmfptWarning")
def test_homes_are_told_from_workplaces_by_their_names():
    counts = pd.DataFrame({"low": [100, 0, 0, 50], "mid": [0, 120, 0, 50], "high": [0, 0, 90, 0]}, list("pqrs"))
    flows = pd.DataFrame({"w_tract": list("qrspr"), "h_tract": list("pqrsp"), "S000": [80, 10, 5, 1, 20]})
    for table in [counts, counts.rename_axis("tract").reset_index()]:
        sizes = cmfpt.city(counts=table, flows=flows, permutations=20, realisations=50).dynamic.class_sizes
        assert sizes.tolist() == pytest.approx([2.038, 1.164, 0.798], rel=1e-3)


def test_the_weights_may_be_spelt_otherwise():
    assert across(nx.from_pandas_edgelist(PATH.assign(Weight=[9, 1, 1]), edge_attr=True)) == [19.5, 3.5]


def test_igraph_keeps_the_nodes_of_networkx_in_an_attribute():
    graph = igraph.Graph.from_networkx(nx.Graph([(2, 0), (0, 3), (3, 1)]))
    with pytest.warns(cmfpt.CmfptWarning, match="_nx_name"):
        assert across(graph, {0: "A", 1: "B", 2: "A", 3: "B"}) == [3.5, 3.5]
    assert across(graph, list("AABB")) == [3.5, 3.5]


def test_a_map_of_streets_is_a_table_of_edges():
    import geopandas

    lines = [LineString([(x, 0), (x + 1, 0)]) for x in range(3)]
    streets = geopandas.GeoDataFrame({"u": list("abc"), "v": list("bcd")}, geometry=lines)
    assert across(streets, source_column="u", target_column="v") == [3.5, 3.5]
    assert across(streets.set_index(["u", "v"])) == [3.5, 3.5]


@pytest.mark.filterwarnings("ignore:.*(outline|component):cmfpt.CmfptWarning")
def test_an_empty_geometry_is_an_area_without_an_outline():
    import geopandas

    shapes = [box(x, 0, x + 1, 1) for x in range(4)] + [GeometryCollection()]
    assert across(geopandas.GeoDataFrame({"side": list("AABBA")}, geometry=shapes), "side") == [3.5, 3.5]


def test_a_map_is_joined_on_its_codes_and_keeps_its_index(grid):
    result = cmfpt.run(grid, grid.set_index("code")["side"].sort_index(), permutations=0)
    assert result.nodes["class"].to_dict() == grid["side"].to_dict()


@pytest.mark.filterwarnings("ignore::cmfpt.CmfptWarning")
def test_a_crosstab_is_a_matrix_though_nobody_named_one_node():
    matrix = pd.crosstab(pd.Series(list("abbccde")), pd.Series(list("bacbdca")))
    assert across(matrix, {**SIDES, "e": "A"}) == [3.5, 3.5]


@pytest.mark.parametrize("edges, keywords", [(BOTH_WAYS, {"weight_column": "none"}), (BOTH_WAYS.convert_dtypes(), {})])
def test_a_missing_entry_of_a_matrix_is_no_edge(edges, keywords):
    with pytest.warns(cmfpt.CmfptWarning, match="NaN"):
        assert across(edges.pivot(index="one", columns="other", values="ties"), **keywords) == [3.5, 3.5]


@pytest.mark.parametrize("dtype, first", [("uint64", 2**63), ("Int64", 2**62), ("category", 2**62), ("float32", 0.1)])
def test_ids_keep_their_values(dtype, first):
    ids = pd.Series([first + step for step in range(4)], dtype=dtype)
    edges = pd.DataFrame({"source": ids.array[:3], "target": ids.array[1:]})
    result = cmfpt.run(edges, pd.DataFrame({"side": list("AABB"), "id": ids})[::-1], permutations=0)
    assert result.nodes["class"].to_dict() == dict(zip(ids.tolist(), "AABB"))


def test_a_float32_is_cut_as_it_is_written():
    shares = pd.Series([0.1, 0.6, 0.7, 0.9], list("abcd"), "float32")
    assert across(PATH, shares, thresholds=[0.7], class_names=["A", "B"]) == [3.5, 3.5]


def test_classes_keep_their_type_and_order_where_the_command_finds_their_column():
    group = pd.Categorical(["2", "2", "1", "1"], ["3", "2", "1"], ordered=True)
    result = cmfpt.run(nx.path_graph(4), pd.DataFrame({"group": group, "id": [3, 2, 1, 0]}), permutations=0)
    assert result.classes.tolist() == ["2", "1"]
    assert result.nodes["class"].to_dict() == {0: "1", 1: "1", 2: "2", 3: "2"}


def test_counts_may_be_the_sizes_of_groups():
    people = pd.DataFrame({"area": list("aaabbccdd"), "group": [1, 1, 2, 1, 1, 2, 2, 1, 2]})
    result = cmfpt.run(PATH, counts=people.groupby(["area", "group"]).size(), permutations=0)
    assert result.class_sizes.to_dict() == pytest.approx({1: 2 / 3 + 1.5, 2: 1 / 3 + 1.5})


class Enum:
    def __init__(self, categories):
        self.categories = PolarsSeries(categories)


class PolarsSeries:
    """As Polars is where pyarrow is not installed."""

    __module__ = "polars.series.series"

    def __init__(self, values, dtype=None):
        self._values, self.dtype = values, dtype

    def to_list(self):
        return list(self._values)

    def to_numpy(self):
        is_text = isinstance(self._values[0], str)
        return np.array(self._values, object if is_text else float if None in self._values else None)


class PolarsFrame(dict):
    __module__ = "polars.dataframe.frame"
    columns = property(list)


class LazyFrame:
    __module__ = "polars.lazyframe.frame"

    def __init__(self, **columns):
        self.collect = lambda: PolarsFrame(columns)


class Arrow:
    """A Table, RecordBatch or array. Its integers become doubles beside a null, unless that is forbidden."""

    __module__ = "pyarrow.lib"

    def __init__(self, data):
        self._data = data

    def to_pandas(self, integer_object_nulls=False):
        def column(values):
            return pd.Series(values, dtype=object if integer_object_nulls and None in values else None)

        if isinstance(self._data, dict):
            return pd.DataFrame({name: column(values) for name, values in self._data.items()})
        return column(self._data)


def polars(columns):
    return PolarsFrame({name: PolarsSeries(values) for name, values in columns.items()})


@pytest.mark.parametrize("table", [polars, lambda columns: LazyFrame(**polars(columns)), Arrow])
def test_tables_of_polars_and_arrow_keep_integers_beside_a_null(table):
    ids = [2**60 + step for step in range(4)]
    classes = table({"id": [*ids[::-1], None], "class": list("BBAAA")})
    with pytest.warns(cmfpt.CmfptWarning, match="ignored 1 listed node"):
        result = cmfpt.run(table({"source": ids[:3], "target": ids[1:]}), classes, permutations=0)
    assert result.nodes["class"].to_dict() == dict(zip(ids, "AABB"))
    assert result.tau.loc["A", "B"] == pytest.approx(3.5)


@pytest.mark.parametrize("column", [PolarsSeries, Arrow])
def test_their_columns_have_no_ids_and_so_follow_the_rows_of_a_matrix_only(column):
    matrix = nx.to_numpy_array(nx.path_graph(4))
    assert across(matrix, column(list("AABB"))) == across(matrix, node_ids=column(list("abcd"))).expected == [3.5, 3.5]
    with pytest.raises(cmfpt.InputError, match="never joined by position"):
        cmfpt.run(nx.path_graph(4), column(list("AABB")))


def test_an_enum_of_polars_keeps_its_order():
    classes = PolarsFrame(id=PolarsSeries(list("abcd")), side=PolarsSeries(list("AABB"), Enum(["B", "A"])))
    assert cmfpt.run(PATH, classes, permutations=0).classes.tolist() == ["B", "A"]


@pytest.mark.parametrize("version, is_given", [("1.5.3", True), ("3.0.2", True), ("3.1.0rc0", False), ("4.0", False)])
def test_tables_are_read_exactly_without_an_argument_that_pandas_deprecates(version, is_given, monkeypatch):
    values, read, given = np.random.default_rng(1).random(100).tolist(), pd.read_csv, []

    def read_csv(*arguments, **keywords):
        given.append("float_precision" in keywords)
        return read(*arguments, **({} if is_given else {"float_precision": "round_trip"}), **keywords)

    monkeypatch.setattr(pd, "__version__", version)
    monkeypatch.setattr(pd, "read_csv", read_csv)
    result = cmfpt.Result({"times.csv": "\n".join(["time", *map(repr, values)]).encode()}, "", [], None)
    assert (result.times["time"].tolist(), given) == (values, [is_given])
