"""The built-in codes, by name."""

from stabcas.constructions.models.model import Model


def models() -> dict[str, Model]:
    # Imported here, so that using one topic's functions does not load the other topics.
    from stabcas.constructions.models import bulk, products, surfaces

    return bulk.MODELS | products.MODELS | surfaces.MODELS
