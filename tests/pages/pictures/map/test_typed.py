"""Typed matrices are read as people write them, and a bad entry is named."""

import pytest

from pages.pictures.map.typed import parse_matrices, spell_matrices


@pytest.mark.parametrize(
    "text",
    [
        "2 -0.5; -0.5 3",
        "[[2, -0.5], [-.5, 3.]]",
        "  2\t−1/2 −1/2 +3 \r\n\n",
        "{{2,-5e-1},{-5E-1,3}}",
        "[2 -.5; -.5 3];",
        "(2 -1/2) (-1/2 3)",
        "2;-.5;-.5;3",
        "[2 -.5; -.5 3",
        "2,,-.5,-.5,3",
        "2 -.5\n-.5 3",
        "A = np.array([[2, -0.5],\n    [-0.5, 3]])",
        r"\begin{pmatrix} 2 & -0.5 \\ -0.5 & 3 \end{pmatrix}",
    ],
)
def test_the_usual_spellings(text):
    assert parse_matrices(text) == ((2, -0.5, 3),)


def test_what_is_spelled_is_read_back_exactly():
    matrices = parse_matrices("1/3 1e-9; 1e-9 -7\n0 1; 1 0")
    assert parse_matrices(spell_matrices(matrices)) == matrices


@pytest.mark.parametrize(
    ("text", "named"),
    [
        ("1 0; 0 1\n2 x; 1 3", "line 2.*'x' is not a number"),
        ("1 2; 3 4", "top right is 2, but bottom left is 3"),
        ("2 1", "line 1.*1×2, not 2×2"),
        ("1000*[2 1; 1 3]", "line 1.*not worked out"),
        ("2,5 1; 1 3", "row 2 has 2 entries where the first has 3"),
        ("nan 0; 0 1", "'nan' is not a number"),
        ("1 0; 0 1/0", "'1/0' is not a number"),
        ("1 2j; 2j 1", "line 1 is complex"),
        ("1e999 0; 0 1", "out of range"),
        ("0 0; 0 0", "all zeros"),
        ("1 0; 0 1\n" * 51, "at most 50"),
    ],
)
def test_a_fault_is_named(text, named):
    with pytest.raises(ValueError, match=named):
        parse_matrices(text)
