"""Puts the program into the wheel, and tags the wheel with its platform.

CMFPT_RUNTIME names the platform, by default this one. CMFPT_PUBLISHED names a folder in which the program is already
built for it; otherwise the .NET SDK builds it now.
"""

import os
import platform
import shutil
import subprocess
from pathlib import Path
from typing import Any

from hatchling.builders.hooks.plugin.interface import BuildHookInterface

# The oldest systems on which the .NET runtime loads.
TAGS = {
    "linux-x64": "manylinux_2_27_x86_64",
    "linux-arm64": "manylinux_2_27_aarch64",
    "win-x64": "win_amd64",
    "osx-arm64": "macosx_12_0_arm64",
}


class ProgramHook(BuildHookInterface):  # type: ignore[type-arg]
    def initialize(self, version: str, build_data: dict[str, Any]) -> None:
        runtime = os.environ.get("CMFPT_RUNTIME") or this_runtime()
        if runtime not in TAGS:
            raise RuntimeError(f"Cmfpt has no wheel for {runtime}, only for {', '.join(TAGS)}.")
        folder = os.environ.get("CMFPT_PUBLISHED") or publish(Path(self.root), runtime)
        build_data["force_include"][os.path.abspath(folder)] = "_cmfpt_command/bin"
        build_data.update(pure_python=False, tag=f"py3-none-{TAGS[runtime]}")


def this_runtime() -> str:
    system = {"Windows": "win", "Darwin": "osx"}.get(platform.system(), platform.system().lower())
    machine = {"x86_64": "x64", "amd64": "x64", "aarch64": "arm64"}.get(platform.machine().lower(), platform.machine())
    return f"{system}-{machine.lower()}"


def publish(root: Path, runtime: str) -> Path:
    dotnet = shutil.which("dotnet")
    if dotnet is None:
        raise RuntimeError("Building Cmfpt needs the .NET 10 SDK, and dotnet is not on the path. A wheel needs none.")
    folder = root / "artifacts" / "standalone" / runtime
    shutil.rmtree(folder, ignore_errors=True)

    # A build server would outlive the build, and keep pip from removing its folder.
    options = ["-c", "Release", "-r", runtime, "-p:Standalone=true", "--disable-build-servers", "-o", str(folder)]
    subprocess.run([dotnet, "publish", "src/Cmfpt.Runner", *options], cwd=root, check=True)
    return folder
