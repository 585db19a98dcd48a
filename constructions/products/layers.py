"""The coupled-layer construction: stack the left code, add ancillas, and switch in the right code's pattern.

It shares with the algebraic route the numbering of the qudits, and nothing else.
"""

from functools import cached_property

import numpy as np

from stabcas.cas import InputError, LimitError, Matrix, Submodule, kernel
from stabcas.cas.complexes.product import Block
from stabcas.cas.deadline import check_time
from stabcas.cas.modules.submodule import prune
from stabcas.cas.rings.terms import Terms
from stabcas.codes import FiniteCode, LatticeCode, paulis
from stabcas.codes.lattice import AnyCode
from stabcas.constructions.products.algebraic import canonical_logicals
from stabcas.constructions.products.code_complex import CodeComplex
from stabcas.constructions.sizes import require_qudits
from stabcas.constructions.switching import switch

MAX_SWITCHED_QUDITS = 100_000


def require_switchable(qudits: int) -> None:
    require_qudits(qudits)
    if qudits > MAX_SWITCHED_QUDITS:
        raise LimitError(f"switching {qudits:,} qudits is past the limit of {MAX_SWITCHED_QUDITS:,}")


class CoupledLayers:
    """The second route to a product code (arXiv:2603.08711), from the factors that it was built with.

    There is a layer of the left factor for each qudit of the right, divided by that qudit's stabilizer
    subgroup if the product is balanced. Lattice factors are switched over the Laurent ring, where only
    local relations exist; with `on_torus`, they are put on the product's torus first.

    >>> from stabcas.constructions.models.bulk import toric_code
    >>> from stabcas.constructions.products import tensor_product
    >>> product = tensor_product(toric_code(), toric_code()).with_torus([2, 2, 2, 2])
    >>> layers = CoupledLayers(product, on_torus=True)
    >>> layers.product.k, layers.switched.k, layers.extra.width
    (6, 4, 2)
    """

    def __init__(self, product: AnyCode, *, on_torus: bool = False) -> None:
        origin = CodeComplex.of(product).origin if product.is_css else None
        if not origin or origin.dual or (origin.concatenated and origin.offset):
            raise InputError(
                "this code is no product built by the algebraic route, so it has no layers to couple"
            )
        cells = product.torus.index if on_torus and product.torus else 1
        require_switchable(cells * product.stabilizers.height // 2)
        self._origin, self._basis, self._ring = origin, origin.product, product.ring
        self._torus = product.torus if on_torus else None
        self.product = product.on_torus() if on_torus else product

    @cached_property
    def stack(self) -> AnyCode:
        """S₀: the checks of each layer, an X on each ancilla A₁ ⊗ B₂, and a Z on each ancilla B₁ ⊗ A₂."""
        x, z = (Matrix.hstack(self._layer_checks(side), self._ancillas(side)) for side in (-1, 1))
        stabilizers = self._placed(Matrix.block_diagonal(x, z))
        if isinstance(self.product, LatticeCode):
            return LatticeCode(stabilizers, torus=self.product.torus)
        return FiniteCode(stabilizers, classical=self.product.classical, symmetries=self.product.symmetries)

    @cached_property
    def condensed(self) -> Matrix:
        """The terms that the switch adds, as columns (X | Z): each α, then each β."""
        if self._origin.concatenated:
            return self._placed(Matrix.block_diagonal(*map(self._logical_patterns, (-1, 1))))
        degree, blocks = self._origin.offset, self._basis.blocks
        alphas = [
            self._couple(source, target)
            for source in blocks(degree - 1).values()
            for target in blocks(degree).values()
            if source.i >= 0
        ]
        betas = [
            self._couple(source, target)
            for source in blocks(degree).values()
            for target in blocks(degree + 1).values()
            if target.i <= 0
        ]
        x, z = self._summed(alphas, degree - 1), self._summed(betas, degree).dagger
        return self._placed(Matrix.block_diagonal(x[:, x.nonzero_columns()], z[:, z.nonzero_columns()]))

    @cached_property
    def switched(self) -> AnyCode:
        """The code of the condensed terms and of all in the stack that commutes with them."""
        return switch(self.stack, self.condensed)

    @cached_property
    def relations(self) -> Matrix:
        """μ, then ν: the operators on the X or the Z ancillas alone that commute with the condensed terms."""
        sides = []
        for side, terms in zip((-1, 1), reversed(paulis.halves(self.condensed)), strict=True):
            ancillas = self._placed(self._ancillas(side))
            sides.append(ancillas @ kernel(terms.dagger @ ancillas))
        return Matrix.block_diagonal(*sides)

    @cached_property
    def extra(self) -> Matrix:
        """Some of `relations` that, with the product's stabilizers, generate the switched group.

        Each is a logical operator of the product. There are none if the two routes give one code.
        """
        if self.product.ring.dimension:
            return prune(self.relations, modulo=self.product.stabilizers)
        heavy_first = self.relations[:, np.argsort(-paulis.weights(self.relations), kind="stable")]
        # A relation among them that leads with a unit, at every prime, gives its column by the later ones.
        needed = np.zeros(heavy_first.width, bool)
        for basis in Submodule(kernel(heavy_first, modulo=self.product.stabilizers)).bases:
            leads = basis.leads().terms
            needed |= ~np.isin(np.arange(len(needed)), leads.rows[leads.coefficients == 1])
        return heavy_first[:, np.flatnonzero(needed)[::-1]]

    def _placed(self, operators: Matrix) -> Matrix:
        return self._torus.wrap(operators) if self._torus else operators

    def _ancillas(self, side: int) -> Matrix:
        """Unit columns for the X ancillas (side −1) or the Z ancillas (side 1)."""
        blocks = [b for b in self._basis.blocks(self._origin.offset).values() if b.i * side > 0]
        places = np.concatenate([np.arange(0), *(b.offset + np.arange(b.pairs.size) for b in blocks)])
        return Matrix.identity(self._ring, self._basis.rank(self._origin.offset))[:, places]

    def _layer_checks(self, side: int) -> Matrix:
        """As columns, the X checks (side −1) or the Z checks (side 1) of every layer."""
        degree, blocks = self._origin.offset, self._basis.blocks
        if self._origin.concatenated:
            inner = self._origin.left.complex
            checks = (inner if side < 0 else inner.dual()).differential(-1).over(self._ring)
            return self._basis.vectors(
                blocks(0)[0], checks, Matrix.identity(self._ring, blocks(0)[0].pairs.right)
            )
        # The layers' checks are the blocks that leave degree −1 or degree 0 of the left factor.
        i = min(side, 0)
        source, target = blocks(degree + i).get(i), blocks(degree + i + 1).get(i + 1)
        checks = self._summed([self._couple(source, target)] if source and target else [], degree + i)
        checks = checks if side < 0 else checks.dagger
        return checks[:, checks.nonzero_columns()]

    def _logical_patterns(self, side: int) -> Matrix:
        """Each logical operator of the inner code, on the layers that a check of the outer code touches."""
        inner, outer = (
            f.complex if side < 0 else f.complex.dual() for f in (self._origin.left, self._origin.right)
        )
        logicals = canonical_logicals(inner).over(self._ring)
        return self._basis.vectors(self._basis.blocks(0)[0], logicals, outer.differential(-1))

    def _couple(self, source: Block, target: Block) -> Terms:
        """The terms from one block to another, built a layer at a time: within it, or to its neighbours."""
        parts = [Matrix.zeros(self._ring, 0, 0).terms]
        if target.i - source.i not in (0, 1):
            return parts[0]
        sites, layers = source.pairs.representatives
        order = np.argsort(layers, kind="stable")
        within, across = self._basis.left.differential(source.i), self._basis.right.differential(source.j)
        for columns in np.split(order, np.flatnonzero(np.diff(layers[order])) + 1):
            check_time()
            layer = int(layers[columns[0]])
            chosen = Matrix.from_terms(
                self._ring, (within.width, len(columns)), sites[columns], np.arange(len(columns))
            )
            if target.i > source.i:
                image = within @ chosen, Matrix.from_terms(self._ring, (across.width, 1), [layer], [0])
            else:
                image = (-chosen if source.i % 2 else chosen), across[:, layer]
            terms = self._basis.vectors(target, *image).terms
            parts.append(terms._replace(columns=source.offset + columns[terms.columns]))
        return Terms(*map(np.concatenate, zip(*parts, strict=True)))

    def _summed(self, parts: list[Terms], degree: int) -> Matrix:
        shape = (self._basis.rank(degree + 1), self._basis.rank(degree))
        zero = Matrix.zeros(self._ring, *shape)
        return sum((Matrix.from_terms(self._ring, shape, *terms) for terms in parts), zero)
