"""Runs what the README and the docs tell a reader to run."""

import shutil
import subprocess
import sys
from types import SimpleNamespace

import cmfpt
import pandas as pd
import pytest
import scipy.sparse


def blocks(page, language):
    return [block.split("```")[0] for block in page.read_text(encoding="utf-8").split(f"```{language}\n")[1:]]


def output_of(command, folder):
    done = subprocess.run(command, cwd=folder, capture_output=True, text=True)
    assert done.returncode == 0, done.stderr
    return done.stdout


def test_the_readme(repository, tmp_path):
    (code,) = blocks(repository / "README.md", "python")
    printed = output_of([sys.executable, "-c", code], tmp_path)
    assert len(code.splitlines()) == 5
    numbers = [float(word) for line in printed.splitlines()[-2:] for word in line.split()[-2:]]
    assert numbers == pytest.approx([0.828, 5.435, 3.722, 0.928], rel=0.03)
    assert "Mr. Hi" in (tmp_path / "karate.html").read_text(encoding="utf-8")


def test_from_a_frame_to_a_map(repository, tmp_path):
    page = repository / "docs/python.md"
    printed = output_of([sys.executable, "-c", blocks(page, "python")[0]], tmp_path)
    assert printed.split() == blocks(page, "text")[0].split()
    assert (tmp_path / "columbus.png").read_bytes().startswith(b"\x89PNG")
    assert "<svg" in (tmp_path / "columbus.html").read_text(encoding="utf-8")


def test_from_an_anndata_with_a_cell_that_has_no_neighbours(repository):
    obs = pd.DataFrame({"cell_type": pd.Categorical(["T", "T", "Tumour", "T"])}, ["0", "1", "2", "3"])
    neighbours = scipy.sparse.csr_matrix(([1.0] * 4, ([0, 1, 1, 2], [1, 0, 2, 1])), (4, 4))
    data = SimpleNamespace(obs=obs, obs_names=obs.index, obsp={"spatial_connectivities": neighbours})
    names = {"cmfpt": cmfpt, "data": data}

    exec(blocks(repository / "docs/points.md", "python")[0], names)

    second = (1 + 0.95 / 2) / (1 - 0.95**2 / 2)
    assert names["result"].tau.loc["T", "Tumour"] == pytest.approx((1 + 0.95 * second + second + 20) / 3)
    assert obs["to_tumour"].notna().all()


def test_from_r(repository, tmp_path):
    shutil.copytree(repository / "examples/karate", tmp_path, dirs_exist_ok=True)
    (tmp_path / "example.R").write_text(blocks(repository / "docs/python.md", "r")[0])
    last = output_of(["Rscript", "example.R"], tmp_path).splitlines()[-2:]
    assert [line.split() for line in last] == [["Mr.", "Hi", "0.828", "5.435"], ["Officer", "3.722", "0.928"]]
