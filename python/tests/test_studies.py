"""The studies take objects, and give what the command gives for the same data in files."""

import numpy as np
import pandas as pd
import pytest

import cmfpt

pytestmark = pytest.mark.filterwarnings("ignore:.*(trusted|Sampling noise):cmfpt.CmfptWarning")
FEW = {"permutations": 64, "realisations": 64}


@pytest.fixture
def votes():
    rng = np.random.default_rng(5)
    lean = np.where(np.arange(21) < 12, 0.8, 0.3)[:, None]
    members = pd.Index(range(101, 122))
    cast = pd.DataFrame(np.where(rng.random((21, 40)) < lean, "yea", "nay"), members).add_prefix("v")
    return cast, pd.Series(np.where(members < 113, "Red", "Blue"), members)


def test_a_city_takes_annealed_times_and_each_null(grid):
    pairs = [(home, work, 1 + (home + work) % 7) for home in range(20) for work in range(20) if home != work]
    flows = pd.DataFrame([(grid.index[a], grid.index[b], n) for a, b, n in pairs], columns=["home", "work", "flow"])
    given = {"counts": ["low", "middle", "high"], "flows": flows, "method": "annealed", "permutations": 64}
    result = cmfpt.city(grid, shuffle_within="population", **given)
    assert (result.dynamic.commuting_null, result.dynamic.realisations) == ("residents", 0)
    assert result.residential.strata > 1
    assert result.residential.tau.equals(result.residential.matrix("tau_annealed"))
    paper = cmfpt.city(grid, shuffle_within="population", commuting_null="paper", **given)
    assert paper.dynamic.commuting_null == "paper"


def test_a_city_from_frames_is_that_from_files(grid, tmp_path):
    columns = ["low", "middle", "high"]
    pairs = [(home, work) for home in grid.index for work in grid.index if home != work]
    flows = pd.DataFrame(pairs, columns=["home", "work"]).assign(flow=np.random.default_rng(6).integers(1, 9, 380))
    result = cmfpt.city(grid, counts=columns, flows=flows, **FEW)

    (tmp_path / "map.geojson").write_text(grid.rename_axis("id").reset_index()[["id", "geometry"]].to_json())
    grid[columns].rename_axis("id").to_csv(tmp_path / "counts.csv")
    flows.to_csv(tmp_path / "flows.csv", index=False)
    files = {"counts": tmp_path / "counts.csv", "flows": tmp_path / "flows.csv", "graph_id_column": "id"}
    expected = cmfpt.city(tmp_path / "map.geojson", **files, **FEW)
    pd.testing.assert_frame_equal(result.segregation, expected.segregation)
    pd.testing.assert_frame_equal(result.dynamic.tau_normalised, expected.dynamic.tau_normalised)
    assert result.residential.nodes.index.tolist() == result.dynamic.nodes.index.tolist() == grid.index.tolist()
    assert result.dynamic.xi == result.segregation["xi"].iloc[1]
    assert set(result.commuting_edges["source"]) <= set(grid.index)

    matrix = flows.pivot(index="home", columns="work", values="flow").fillna(0)
    for form in [{"flows": matrix}, {"flows": matrix.to_numpy(), "flow_ids": matrix.index}]:
        pd.testing.assert_frame_equal(cmfpt.city(grid, counts=columns, **form, **FEW).dynamic.tau, result.dynamic.tau)
    assert cmfpt.city(counts=grid[columns], flows=flows, **FEW).residential is None
    with pytest.raises(cmfpt.InputError, match="flow_ids"):
        cmfpt.city(grid, counts=columns, flows=matrix.to_numpy())


def test_residents_are_cut_at_their_quantiles_before_workers_are_added():
    counts = pd.DataFrame({10: [3, 1], 20: [3, 9]}, ["a", "b"])
    flows = pd.DataFrame({"home": ["a"], "work": ["b"], "flow": [6]})
    result = cmfpt.city(counts=counts, flows=flows, quantiles=2, class_names=["poor", "rich"], **FEW)
    assert result.dynamic.classes.tolist() == ["poor", "rich"]
    np.testing.assert_allclose(result.commuting_counts[["poor", "rich"]].sort_values("poor"), [[4, 2], [8, 8]])
    whole = counts.assign(total=counts.sum(axis=1))
    with pytest.raises(cmfpt.InputError, match="`quantiles` would take"):
        cmfpt.city(counts=whole, count_columns=list(whole), flows=flows, quantiles=2)


def test_the_error_of_a_survey_is_found_and_ranked_by(grid):
    counts = 100 * grid[["low", "middle", "high"]]
    result = cmfpt.city(grid, counts=counts, resamples=10, people_per_response=16, **FEW)
    assert result.segregation["xi_survey_se"].iloc[0] == result.residential.survey["xi_se"]
    row = cmfpt.compare({"town": result}, index="theil-h").ranking.iloc[0]
    assert row["ranked_against"] == "survey" and row["value_se"] == result.residential.survey["theil_h_se"] > 0
    with pytest.raises(cmfpt.InputError, match="`resamples` needs `people_per_response`"):
        cmfpt.city(grid, counts=counts, resamples=10)


def test_roll_calls_wide_and_long(votes):
    cast, parties = votes
    result = cmfpt.rollcall(cast, parties[::-1], resamples=0)
    (term,) = result.terms.values()
    agreed = (cast.to_numpy()[:, None] == cast.to_numpy()).sum(axis=2) * (1 - np.eye(21))
    expected = cmfpt.run(agreed, parties, node_ids=cast.index)
    np.testing.assert_allclose(term.tau, expected.tau.loc[term.classes, term.classes])
    assert sorted(result.polarisation["id"]) == cast.index.tolist()
    assert result.series["majority"].tolist() == ["Red"]
    red, blue = term.tau_normalised.loc["Red", "Blue"], term.tau_normalised.loc["Blue", "Red"]
    size_free = pytest.approx((1 + (red - 1) * 21 / 12) / (1 + (blue - 1) * 21 / 9))
    assert result.series["ratio_size_free"].iloc[0] == term.polarisation["ratio_size_free"] == size_free
    assert term.pairs.loc[("Red", "Blue"), "tau"] == term.tau.loc["Red", "Blue"]

    numbered = cast.rename_axis("Abgeordneter").reset_index()
    (other,) = cmfpt.rollcall(numbered, parties, resamples=0).terms.values()
    np.testing.assert_allclose(other.tau, term.tau)

    long = cast.rename_axis("member").reset_index().melt("member", var_name="roll_call", value_name="vote")
    (other,) = cmfpt.rollcall(long, parties.rename_axis("member").to_frame("party"), resamples=0).terms.values()
    np.testing.assert_allclose(other.tau, term.tau)


def test_an_epidemic(karate):
    result = cmfpt.epidemic(karate, {node: node // 12 for node in karate}, rates=[(0.5, 0.1), (0.9, 0.2)], sis_runs=0)
    assert result.sir["beta"].unique().tolist() == [0.5, 0.9]
    assert result.sir["source"].unique().tolist() == result.contacts.index.tolist() == [0, 1, 2]


def test_results_are_ranked_by_name_and_a_failure_is_a_warning(karate, tmp_path):
    rules = {"mixed": lambda node: node % 2, "a/b, halves": lambda node: node // 17, "thirds": lambda node: node > 10}
    results = {name: cmfpt.run(karate, {node: rule(node) for node in karate}) for name, rule in rules.items()}
    indices = pd.Series({name: result.polarisation["index"] for name, result in results.items()})
    with pytest.warns(cmfpt.CmfptWarning, match="nowhere"):
        ranked = cmfpt.compare({**results, "lost": tmp_path / "nowhere"}, outside=(2 * indices).rename("double"))
    assert ranked.ranking["name"].tolist() == indices.sort_values(ascending=False).index.tolist()
    assert ranked.correlations["pearson"].iloc[0] == pytest.approx(1)
    assert [entry["name"] for entry in ranked.failed] == ["lost"]
    assert sorted(cmfpt.compare(list(results.values())).ranking["value"]) == sorted(indices)


def test_a_manifest_as_a_frame(repository, monkeypatch):
    monkeypatch.chdir(repository / "examples")
    inputs = {"input": ["karate/edges.csv", "formats/village.gml"], "classes": ["karate/classes.csv", None]}
    assert cmfpt.compare(pd.DataFrame(inputs, ["club", "village"])).ranking["name"].tolist() == ["club", "village"]


def test_the_lattice_models():
    model = cmfpt.generate("random", size=(6, 4), classes=3)
    assert cmfpt.run(model.edges, model.classes, permutations=0).nodes.index.sort_values().tolist() == list(range(24))
    assert cmfpt.shapes(length=range(1, 4), depth=[2]).shapes["size"].tolist() == [1, 2, 3, 2]
    phases = cmfpt.sweep(size=10, sigma=[2, 3], ratio=0.5, colourings=2, permutations=64)
    assert phases.sweep["sigma"].tolist() == [2, 3]


def test_merge_names_keywords_in_the_warnings_that_shards_saved(tmp_path):
    edges = tmp_path / "edges.csv"
    edges.write_text("source,target,height,age\na,b,1,21\nb,c,2,22\nc,d,3,23\nd,a,4,24\n")
    classes = {"a": "x", "b": "x", "c": "y", "d": "y"}
    with pytest.warns(cmfpt.CmfptWarning, match="weight_column"):
        shard = cmfpt.run(edges, classes, shard="0/1", out=tmp_path / "out")
    with pytest.warns(cmfpt.CmfptWarning, match="weight_column"):
        merged = cmfpt.merge(tmp_path / "out")
    assert set(shard.warnings) <= set(merged.warnings)


def test_shards_merge_into_the_whole_run(karate, tmp_path):
    for shard in ["0/2", "1/2"]:
        assert "is done" in cmfpt.run(karate, "club", shard=shard, out=tmp_path).summary
    pd.testing.assert_frame_equal(cmfpt.merge(tmp_path).pairs, cmfpt.run(karate, "club").pairs, check_exact=True)


def test_inspect(karate):
    assert cmfpt.inspect(karate, "club").edges == cmfpt.inspect(karate).edges == 78
