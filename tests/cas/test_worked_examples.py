"""The worked eliminations of arXiv:2312.11170."""

from stabcas.cas import Matrix, Ring, cokernel, howell, image, kernel, smith


def test_the_elimination_over_z8_finds_the_relations_of_eq_84():
    ring = Ring(8)
    matrix = Matrix(ring, [[4, 2, 0], [6, 0, 3], [0, 7, 4]])
    assert image(kernel(matrix.T)) == image(Matrix(ring, [[2, 0, 4], [4, 0, 0]]).T)
    assert howell(matrix).form.to_array().diagonal().tolist() == [2, 1, 2]


def test_the_relations_of_eq_98_give_the_fusion_group_of_the_z12_toric_code():
    relations = [[6, 0, 0, 0], [0, 6, 0, 0], [3, 0, 2, 0], [2, -1, 0, 2]]
    assert [row[i] for i, row in enumerate(smith(relations).form)] == [1, 1, 12, 12]
    assert cokernel(Matrix(Ring(12), relations).T).invariant_factors == (12, 12)
