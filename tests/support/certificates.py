"""Certificates as a dishonest solver would write them: altered, and with a fresh digest."""

import copy
import hashlib
import json

import stabcas


def certificate_of(source, **options):
    return stabcas.certify(stabcas.load(source), **options).certificate()


def sealed(certificate):
    text = json.dumps([certificate["code"], certificate["results"]], sort_keys=True, separators=(",", ":"))
    digest = hashlib.sha256(text.encode()).hexdigest()
    return {**certificate, "evidence": {**certificate["evidence"], "digest": digest}}


def altered(certificate, path, value):
    """A copy with the value at a path of keys and indices replaced. `...` removes it."""
    result = inner = copy.deepcopy(certificate)
    for step in path[:-1]:
        inner = inner[step]
    if value is ...:
        del inner[path[-1]]
    else:
        inner[path[-1]] = value
    return result
