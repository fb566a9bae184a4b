"""Where the package has the program look for MKL. The library is an empty file, which an error names once found."""

import json
import os
import site
import subprocess
import sys

import pytest
from _cmfpt_command import environment, executable


def pardiso_detail():
    done = subprocess.run([executable(), "solvers", "--json"], env=environment(), capture_output=True, check=True)
    return next(solver["detail"] for solver in json.loads(done.stdout)["solvers"] if solver["name"] == "pardiso")


@pytest.mark.skipif(sys.platform != "linux", reason="The library has Linux's name.")
def test_the_active_environment_comes_first_then_this_pythons_and_the_users(tmp_path, monkeypatch):
    folders = [tmp_path / name for name in ["active", "own", "user"]]
    monkeypatch.setitem(os.environ, "VIRTUAL_ENV", str(folders[0]))
    monkeypatch.setattr(sys, "prefix", str(folders[1]))
    monkeypatch.setattr(site, "USER_BASE", str(folders[2]))
    if not pardiso_detail().startswith("There is no"):
        pytest.skip("Another MKL would be found first.")

    for folder in reversed(folders):
        library = folder / "lib" / "libmkl_rt.so.2"
        library.parent.mkdir(parents=True)
        library.touch()
        assert pardiso_detail().startswith(f"{library} does not load")
