"""A sweep as one line of JSON, from which a worker on any machine makes the same candidates."""

import hashlib
import json
import math
from dataclasses import replace
from pathlib import Path
from typing import NamedTuple

from stabcas import __version__
from stabcas.cas import InputError
from stabcas.files.document import Document
from stabcas.files.families.family import Family, from_table, load_family, plain


class Job(NamedTuple):
    family: Family
    fingerprint: str
    """What a results file records, so that no other sweep resumes into it."""
    skip_equivalent: bool
    time_limit: float | None

    @staticmethod
    def of(family: Family, skip_equivalent: bool, time_limit: float | None) -> "Job":
        digest = hashlib.sha256(f"{family._digest()} {skip_equivalent}".encode()).hexdigest()
        # The letter keeps a spreadsheet from reading the digits as a number.
        return Job(family, f"f{digest[:15]}", skip_equivalent, None if time_limit == math.inf else time_limit)

    def to_text(self) -> str:
        family = self.family
        keys = family.keys and {**family.keys, "parameters": plain(family.parameters)}
        folder = str(family.document.folder.resolve())
        return json.dumps([__version__, folder, keys, family.filters, *self[1:]])

    @staticmethod
    def from_text(text: str) -> "Job":
        version, *rest = json.loads(text)
        if version != __version__:
            raise InputError(
                f"a worker runs stabcas {__version__}, and this is {version}; install one version"
            )
        folder, keys, filters, fingerprint, *options = rest
        try:
            # With no label and no lines, a row's reason does not depend on the file's name or layout.
            document = Document("", Path(folder))
            family = from_table(keys, document, "code", filters) if keys else load_family(folder, filters)
            job = Job.of(replace(family, document=document), *options)
            if job.fingerprint == fingerprint:
                return job
        except InputError:
            pass
        raise InputError(
            f"{folder}: a worker does not find the same files here; the files that a family reads must "
            "stay as they are during a sweep, and be at the same path on every machine"
        )
