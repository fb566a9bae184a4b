"""Tables and layers of points, against the edges that SciPy finds."""

import itertools

import numpy as np
import pandas as pd
import pytest

import cmfpt

spatial = pytest.importorskip("scipy.spatial")


@pytest.fixture
def cells():
    random = np.random.default_rng(1)
    frame = pd.DataFrame(random.random((80, 2)) * [3000, 1000], random.permutation(80) + 100, ["x", "y"])
    return frame.assign(kind=random.integers(1, 3, 80), id=[f"c{row}" for row in range(80)])


def tau_of(frame, triangles):
    pairs = {tuple(sorted(pair)) for corners in triangles for pair in itertools.combinations(corners, 2)}
    edges = pd.DataFrame(frame.index.to_numpy()[np.array(list(pairs))], columns=["source", "target"])
    return cmfpt.run(edges, frame["kind"], permutations=0).tau


def test_a_frame_keeps_its_index_and_classes(cells):
    expected = tau_of(cells, spatial.Delaunay(cells[["x", "y"]]).simplices)
    for classes in ("kind", cells["kind"].sort_index()):
        result = cmfpt.run(cells, classes, points=("x", "y"), permutations=0)
        pd.testing.assert_frame_equal(result.tau, expected)
        assert result.nodes[["class", "x", "y"]].values.tolist() == cells[["kind", "x", "y"]].values.tolist()
        assert result.nodes.index.tolist() == cells.index.tolist()
    array = cmfpt.run(cells[["x", "y"]].to_numpy(), cells["kind"].to_numpy(), points=(0, 1), permutations=0)
    pd.testing.assert_frame_equal(array.tau, expected)


def test_counts_are_never_the_coordinates():
    grid = pd.DataFrame({"x": [0, 1, 2, 3], "y": [5, 6, 5, 6], "low": [3, 1, 0, 7], "high": [1, 2, 9, 1]})
    for counts in (grid, grid.copy(), ["low", "high"]):
        assert cmfpt.inspect(grid, counts=counts, points=("x", "y")).classes == ["low", "high"]


def test_samples_are_warned_of_and_chosen(cells):
    cells["image"] = np.arange(80) % 2
    with pytest.warns(cmfpt.CmfptWarning, match='where="image=0"'):
        cmfpt.inspect(cells, "kind", points=("x", "y"), max_distance=3000)
    result = cmfpt.run(cells, "kind", points=("x", "y"), where={"image": 1}, neighbours="knn:5", permutations=0)
    assert result.nodes.index.tolist() == cells.index[1::2].tolist()


@pytest.mark.parametrize("name", [None, "map.shp", "map.gpkg", "map.geojson"])
@pytest.mark.parametrize("crs", [4326, 32633])
def test_the_reference_system_of_a_layer_says_whether_it_is_flat(cells, tmp_path, name, crs):
    geopandas = pytest.importorskip("geopandas")
    places = cells[["x", "y"]].to_numpy() / [50, 12]
    layer = geopandas.GeoDataFrame(cells[["kind"]], geometry=geopandas.points_from_xy(*places.T), crs=crs)
    triangles = spatial.Delaunay(places).simplices
    if crs == 4326:
        east, north = np.radians(places).T
        hull = spatial.ConvexHull(np.c_[np.cos(north) * np.cos(east), np.cos(north) * np.sin(east), np.sin(north)])
        triangles = hull.simplices[hull.equations[:, 3] < 0]
    if name:
        layer.to_file(tmp_path / name)
    result = cmfpt.run(tmp_path / name if name else layer, "kind", permutations=0)

    np.testing.assert_allclose(result.tau, tau_of(cells, triangles))
    assert name or result.nodes.index.tolist() == cells.index.tolist()
