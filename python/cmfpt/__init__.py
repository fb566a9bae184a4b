"""Segregation, polarisation and mixing in networks, by class mean first passage times.

>>> import cmfpt, networkx
>>> result = cmfpt.run(networkx.karate_club_graph(), classes="club")
>>> result.tau_normalised.loc["Mr. Hi", "Officer"]  # doctest: +SKIP

Each function runs the command of the same name, and takes its flags as keywords: --max-memory 4G is max_memory="4G".
"""

from _cmfpt_command import executable

from ._commands import city, compare, epidemic, generate, inspect, merge, rollcall, run, shapes, sweep
from ._errors import CmfptError, CmfptWarning, InputError
from ._results import CityResult, PassageResult, Result, RollCallResult

__all__ = [
    "CityResult",
    "CmfptError",
    "CmfptWarning",
    "InputError",
    "PassageResult",
    "Result",
    "RollCallResult",
    "city",
    "compare",
    "epidemic",
    "executable",
    "generate",
    "inspect",
    "merge",
    "rollcall",
    "run",
    "shapes",
    "sweep",
]
