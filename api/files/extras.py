"""Libraries that are not installed by default."""

from importlib import import_module
from typing import Any


class MissingExtraError(ImportError):
    """The message gives the command that installs what is missing."""


def require(module: str, requirement: str) -> Any:
    try:
        return import_module(module)
    except ModuleNotFoundError as error:
        name = module.partition(".")[0]
        raise MissingExtraError(f"this needs {name}; install it with: pip install {requirement}") from error
