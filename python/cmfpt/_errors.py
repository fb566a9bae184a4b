"""What the package raises and warns of."""

import sys
import warnings
from types import FrameType


class CmfptError(Exception):
    """The analysis failed."""


class InputError(CmfptError, ValueError):
    """The data or a keyword cannot be used as given."""


class CmfptWarning(UserWarning):
    """Something about the input or the result that may change how it should be read."""


def warn(message: str) -> None:
    """Warns at the caller's line, however deep in the package this is."""
    level = 1
    frame: FrameType | None = sys._getframe()
    while frame is not None and frame.f_globals.get("__package__") == __package__:
        frame, level = frame.f_back, level + 1
    warnings.warn(message, CmfptWarning, stacklevel=level)
