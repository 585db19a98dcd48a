"""The file in which a long distance search keeps its progress."""

import json
import os
from collections.abc import Mapping
from pathlib import Path
from typing import Any

from stabcas.codes import FiniteCode
from stabcas.codes.distance.saved import require_fit
from stabcas.files.disk import read_text, write_atomically
from stabcas.files.document import Document


class Checkpoint:
    """A file that holds anything but this code's progress is refused, and never replaced."""

    def __init__(self, path: str | os.PathLike[str]) -> None:
        self.path = Path(path)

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
        with Document("checkpoint").at():
            write_atomically(self.path, json.dumps(state) + "\n")
