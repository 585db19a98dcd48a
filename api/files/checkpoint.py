"""The file in which a long distance search keeps its progress."""

import json
import os
import warnings
from collections.abc import Mapping
from pathlib import Path
from typing import Any

from stabcas.cas import InputError, InputWarning
from stabcas.codes import FiniteCode
from stabcas.codes.distance.saved import require_fit
from stabcas.files.disk import read_text, write_atomically
from stabcas.files.document import Document


class Checkpoint:
    """A file that holds anything but this code's progress is refused, and never replaced."""

    def __init__(self, path: str | os.PathLike[str]) -> None:
        self.path, self.has_failed = Path(path), False
        if not os.path.isdir(self.path.parent):
            raise InputError(f"checkpoint: {self.path}: cannot be written: its folder does not exist")

    def load(self, code: FiniteCode) -> Mapping[str, Any] | None:
        """The progress so far, or None if the file is absent or empty."""
        with Document(str(self.path)).at():
            if not os.path.exists(self.path) or not (text := read_text(self.path)).strip():
                return None
            try:
                state = json.loads(text)
            except (ValueError, RecursionError):
                state = None
            require_fit(state, code)
        return dict(state)

    def save(self, state: Mapping[str, Any]) -> None:
        """A failure is told once, and does not end the search."""
        try:
            write_atomically(self.path, json.dumps(state) + "\n")
        except InputError as error:
            if not self.has_failed:
                warnings.warn(f"checkpoint {error}; the search goes on without it", InputWarning, 2)
            self.has_failed = True
