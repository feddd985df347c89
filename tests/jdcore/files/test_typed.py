"""Matrices as people type them, in files and in the landscape's box."""

import contextlib
import json
import subprocess
import sys
import warnings
from pathlib import Path

import numpy as np
import pytest
from numpy.testing import assert_array_equal

from jdcore.files import load_matrices, load_matrix_set
from jdcore.files.text.typed import typed_matrices

TYPED = Path(__file__).parents[4] / "shared" / "data" / "typed"
PAIR = [[[1, 2], [3, 4]], [[5, 6], [7, 8]]]


def read(text, **options):
    return load_matrix_set("a.txt", text.encode(), **options)


def spelled(z, unit="i", gap=""):
    return f"{z.real:g}{gap}{'+-'[z.imag < 0]}{gap}{abs(z.imag):g}{unit}" if isinstance(z, complex) else f"{z:g}"


def matlab(matrices, pick):
    def one(k, matrix):
        between, gap = pick(" ", ",", ", ", "\t", "  "), pick("", " ")
        end = pick(";", "; ", ";\n", "\n", "; ...\n", "; % a row\n")
        rows = end.join(between.join(spelled(z, pick("i", "j"), gap) for z in row) for row in matrix)
        name = pick("", "A = ", f"M{k}=", f"M{{{k}}} = ", f"M(:,:,{k}) = ", f"s.C{k} = ...\n")
        return name + "[" + pick("", " ", "\n", "...\n") + rows + pick("", " ", "\n", ";") + "]"

    return pick("", ">> ") + pick(";\n", "\n\n", "; ", ", ", ";\n>> ").join(map(one, range(1, 99), matrices))


def numpy(matrices, pick):
    def one(array):
        with np.printoptions(linewidth=pick(30, 75, 200), threshold=9999, precision=12):
            array = np.array(array)
            code = f"np.array({array.tolist()}{pick('', ', dtype=np.complex128', ', complex')})"
            return pick(str(array), repr(array), code, str(array.tolist()), str([list(row) for row in array]))

    return pick(one(matrices), "\n".join(pick("", f"M[{k}] = ", ">>> A = ") + one(m) for k, m in enumerate(matrices)))


def mathematica(matrices, pick):
    def braces(part):
        if not isinstance(part, list):
            return spelled(part, pick(" I", "*I"), " ").replace("e", "*^")
        return "{" + pick(", ", ",", ",\n ").join(map(braces, part)) + "}"

    each = (pick("", "a = ", "In[1]:= m[1] = ") + braces(m) + pick("", ";", " // MatrixForm") for m in matrices)
    return pick(braces(matrices), "\n(* next *)\n".join(each))


def latex(matrices, pick):
    def one(matrix):
        kind = pick("pmatrix", "bmatrix", "smallmatrix")
        begin, end = pick(
            (rf"\begin{{{kind}}}", rf"\end{{{kind}}}"), (r"\left(\begin{array}{rr}", r"\end{array}\right)")
        )
        rows = (pick(" & ", "&", " &\n").join(spelled(z, pick("i", r"\,\mathrm{i}"), " ") for z in r) for r in matrix)
        name = pick("", "A = ", r"\mathbf{M}_{1} &= ", r"\Sigma_2=", "C^{(1)} = ")
        return name + begin + pick("", "\n") + pick(r"\\", " \\\\\n", r"\\[2pt] ").join(rows) + pick("", "\\\\\n") + end

    opening, closing = pick(("", ""), ("$$", "$$"), ("\\[\n", ".\n\\]"), ("\\begin{align*}\n", "\n\\end{align*}"))
    return opening + pick("\n", r", \quad ", " \\\\\n", r" \text{ and } ").join(map(one, matrices)) + closing


@pytest.mark.parametrize("notation", [matlab, numpy, mathematica, latex])
def test_random_sets_come_back_from_each_notation(notation):
    for seed in range(120):
        rng = np.random.default_rng(seed)
        k, n = rng.integers(1, 5), rng.integers(2, 6)
        parts = rng.integers(-20, 20, (2, k, n, n))
        real, imag = np.char.add(parts.astype(str), ["", ".25", "e-7"][seed % 3]).astype(float)
        matrices = real + 1j * imag if seed % 2 else real
        text = notation(matrices.tolist(), lambda *choices, rng=rng: choices[rng.integers(len(choices))])
        found = read(text)
        assert_array_equal(found.matrices, matrices, err_msg=text)
        assert found.doubt is None, text


@pytest.mark.parametrize(
    "text",
    [
        "1 2; 3 4\n5, 6; 7, 8",
        "[1 2]\n[3 4]\n\n[5 6]\n[7 8]",
        "A = [1 2; 3 4]\nB =\n  5 6\n  7 8",
        "M = {[1 2\n3 4], [5 6\n7 8]};",
        "M = cat(3, [1 2; 3 4], [5 6; 7 8]);",
        "M = np.stack([np.array([[1, 2], [3, 4]]),\n  np.array([[5, 6], [7, 8]])], axis=0)",
        ">>> np.array([[[1, 2],\n... [3, 4]], [[5, 6], [7, 8]]])",
        "((1, 2), (3, 4))\nMatrix([[5, 6], [7, 8]])",
        "MatrixForm[{{1, 4/2}, {3., 0.4*^1}}]\nOut[2]//MatrixForm= {{5, 6}, {7, 8}}",
        r"Let $A=\begin{bmatrix}1&\frac{4}{2}\\3&\tfrac82\end{bmatrix}$ and"
        r" $B = \begin{bmatrix*}[r]\phantom{-}5&6{,}0\\7&0.8\times10^{1}\end{bmatrix*}$.",
        "2/2 4/2\n3 4\n\n5 6\n7 16/2",
        "[1,0 2,0; 3,0 4,0]\n[5,0 6; 7 8]",
        "%{\nA = [9 9; 9 9]\n%}\nA = [1 2; 3 4] % or [0 0; 0 0]\nB = [5 6; 7 8]",
        json.dumps({"A": PAIR[0], "B": PAIR[1]}),
        json.dumps({"matrices": PAIR}, indent=2),
        "2×2×2 Array{Int64, 3}:\n[:, :, 1] =\n 1  2\n 3  4\n\n[:, :, 2] =\n 5  6\n 7  8",
        ", , 1\n\n  [,1] [,2]\n[1,] 1 2\n[2,] 3 4\n\n, , 2\n\n  [,1] [,2]\n[1,] 5 6\n[2,] 7 8",
        ">> A = [1 2; 3 4]\n\nA =\n\n  1  2\n  3  4\n\n>> B = [5 6; 7 8];",
        "matrix 1 = [1 2; 3 4]\ncov of task = [5 6; 7 8]",
        "1 2 # k=1\n3 4\n5 6 # k=2\n7 8",
        "A = [1 2; ... the first row\n3 4]\nB = [5 6; 7 8]",
        "1;2\n3;4\n;\n5;6\n7;8",
        "x [mV], y [mV]\n1,2\n3,4\n5,6\n7,8",
    ],
)
def test_other_ways_to_write_a_pair(text):
    found = read(text)
    assert_array_equal(found.matrices, PAIR)
    assert found.doubt is None


def test_signs_and_imaginary_units_mean_what_they_do_in_their_program():
    for text in ("[1 -i; i 2]", "[1 -1i; +1i 2]", "{{1, -I}, {I, 2}}", "{{1, 0 - 2/2 I}, {1 I, 2}}"):
        assert_array_equal(read(text).matrices, [[[1, -1j], [1j, 2]]])
    assert_array_equal(read("[[1. +0.j 0. -1.j]\n [0. +1.j 2. +0.j]]").matrices, [[[1, -1j], [1j, 2]]])


@pytest.mark.parametrize("first", ["A = [1 2; 3 4];", "1 2\n3 4"])
@pytest.mark.parametrize(
    ("line", "cause"),
    [
        ("M = eye(2)", "formulas are not worked out"),
        ("M = np.diag([4, 3])", "not worked out"),
        ("B = 2*A;", "formulas are not worked out"),
        ("B <- diag(2)", "formulas are not worked out"),
        ("A *= 2", "formulas are not worked out"),
        ("B = -\n[5 6; 7 8]", "formulas are not worked out"),
        ("A(1,2) = 5;", "formulas are not worked out"),
        ("B = matrix(c(5, 6, 7, 8), 2, 2)", "not worked out|a formula"),
        ("K = 1000*[\n5 6\n7 8]", "follows a factor"),
        ("K = -[5 6; 7 8]", "follows a factor"),
        ("K += [5 6; 7 8]", "follows a factor"),
        ("K = inv([5 6; 7 8])", "follows a factor or a function"),
        (r"K = \frac{1}{2}\begin{pmatrix}5&6\\7&8\end{pmatrix}", "follows a factor"),
        (r"K = \lambda \begin{pmatrix}5&6\\7&8\end{pmatrix}", "follows a factor"),
        ("K = [5 6; 7 8]/2", "followed by an operation"),
        ("K = [5 6; 7 8]'", "followed by an operation"),
        ("K = np.array([[5, 6], [7, 8]]).T", "followed by an operation"),
        ("K = [5 6; 7 8] + A", "followed by an operation"),
        ("K = [5 6; 7 8] .* A", "followed by an operation"),
        ("K = [5 - 6; 7 8]", "'5-6' is not a number"),
        ("K = [5 pi; 7 8]", "'pi' is not a number"),
        ("K = [pi 6; 7 8]", "not worked out|'pi' is not a number"),
        ("K = [5 1/0; 7 8]", "'1/0' is not a number"),
        ("K = [5 1/2i; 7 8]", "'1/2i' is not a number"),
        ("K = [5 sqrt(2); 7 8]", "a formula"),
        ("K = [5,,6; 7,8,9]", "an entry is missing"),
        ("K = [5 6; 7]", "row 2 has 1 entries where the first has 2"),
        ("K = {{5, 6}, {7, 8, 9}}", "a row has 3 entries"),
        ("K = [5 6; 7 8\nL = [1 2; 3 4]", "never closed"),
        ("K = [5 6; 7 8}", "another kind"),
        ("K = [5 6 7; 7 8 9; 1 2 3]", "matrix 2 is 3×3"),
        ("w = [1 2 3]", "matrix 2 is 1×3"),
        ("K = " + "[" * 50 + "1 2" + "]" * 50, "nested more than 8 deep"),
    ],
)
def test_anything_else_is_refused_with_its_line_and_cause(first, line, cause):
    with pytest.raises(ValueError, match=rf"line {first.count(chr(10)) + 3}\b.*({cause})"):
        read(f"{first}\n\n{line}\n")


def test_a_fault_inside_a_long_array_names_its_own_line():
    with pytest.raises(ValueError, match=r"line 4, '7 O': 'O' is not a number"):
        read("% two rows\nA = [ ...\n5 6\n7 O\n]")
    with pytest.raises(ValueError, match=r"shortened|a formula"):
        read(str(np.ones((200, 3, 3))))


@pytest.mark.parametrize("pair", ["A = [1 2; 3 4]\n{}\nB = [5 6; 7 8]", "\n{}\n1,2\n3,4\n5,6\n7,8"])
@pytest.mark.parametrize("line", ["n = 2", "Run 7 of the day", "C = A*B", "M = zeros(2, 2, 2)", "Table [1]"])
def test_a_line_that_could_matter_is_warned_of(pair, line):
    with pytest.warns(UserWarning, match="line 2"):
        assert_array_equal(load_matrices("a.txt", pair.format(line).encode()), PAIR)


def test_numbers_in_a_comment_get_a_note():
    for text in ("[1 2; 3 4]\n% [0 0; 0 0]", "1 2\n# 0 0\n3 4"):
        assert "line 2" in read(text).notes[-1]


def test_no_damage_to_a_script_loses_a_matrix_in_silence():
    text = "A = [4,1;1,3];\nB = np.array([[2, 0], [0, 5]])\nC = {{1, 2}, {2, 6}}\n"
    text += r"D = \begin{pmatrix} 7 & 1 \\ 1 & 8 \end{pmatrix}"
    rng = np.random.default_rng(0)
    for _ in range(600):
        place = rng.integers(len(text))
        damaged = text[:place] + rng.choice([*"[]{}();,=*%'x \n", ""]) + text[place + rng.integers(2) :]
        try:
            found = read(damaged)
        except ValueError as error:
            assert "line" in str(error) and "damaged" not in str(error), damaged
        else:
            assert found.matrices.shape == (4, 2, 2) or "Skipped" in found.notes[-1], damaged


@pytest.mark.parametrize("piece", ["[", "(", " ", "1", "1,", "a", "a=", "[1 2]", "(*", "\\frac{", "\\text{", "[1 2] a"])
def test_long_repetitions_end(piece):
    """A reader that took quadratic time would not finish."""
    for start in ("", "A = [1 2; 3 4]\n", "A = [1 2; 3 "):
        with contextlib.suppress(ValueError):
            assert len(read(start + piece * (60_000 // len(piece)) + "x").matrices) == 1


def test_the_box_reads_one_matrix_on_a_line_and_every_notation():
    text = "2 1; 1 3\n\n1/2, 0, 0, −1\n(2 1; 1 3)\nA = {{1, 2},\n{2, 4}}\n5 6\n6 7\n(2, 1), (1, 3)"
    found = typed_matrices(text, 2)
    assert [line for line, _ in found] == [1, 3, 4, 5, 7, 9]
    expected = [[2, 1, 1, 3], [0.5, 0, 0, -1], [2, 1, 1, 3], [1, 2, 2, 4], [5, 6, 6, 7], [2, 1, 1, 3]]
    assert [values.ravel().tolist() for _, values in found] == expected
    assert typed_matrices(" \n", 2) == []
    for text, cause in [("1 2 3", "is 1×3, not 2×2"), ("2 x; x 3", "'x' is not a number"), ("hello", "'hello' is not")]:
        with pytest.raises(ValueError, match=f"line 2.*{cause}"):
            typed_matrices(f"2 1; 1 3\n{text}", 2)


def test_the_grammar_loads_no_slow_format():
    code = "import sys, jdcore.files.text.typed; print({'scipy', 'mne', 'h5py', 'openpyxl', 'numba'} & {*sys.modules})"
    assert subprocess.check_output([sys.executable, "-c", code], text=True).strip() == "set()"


@pytest.mark.skipif(not TYPED.is_dir(), reason="the shared test data are absent")
def test_the_shared_files():
    names = "dropped_separators latex mathematica matlab_dots matlab_one_line matlab_prompt julia r_array"
    with warnings.catch_warnings(action="error"):
        for name in names.split():
            expected = [[[4, 1, 0], [1, 3, -1], [0, -1, 2]], [[2, 0, 1], [0, 5, 2], [1, 2, 6]]]
            assert_array_equal(load_matrices(TYPED / f"{name}.txt"), expected)
    for name, line in (("dropped_factor", "line 6, 'K = 1000"), ("dropped_line", "line 1, 'M = diag")):
        with pytest.raises(ValueError, match=line):
            load_matrices(TYPED / f"{name}.txt")
