import io

import numpy as np
import pandas as pd
import pytest
import scipy.io
import scipy.sparse
from numpy.testing import assert_array_equal

from jdcore.files import AmbiguousFile, load_matrices, load_matrix_set, problem_file


def draw(seed, k=4, n=3, is_complex=True):
    real, imag = np.random.default_rng(seed).normal(size=(2, k, n, n)).round(4)
    return real + 1j * imag if is_complex else real


def printed(matrices, spell, between=" ", caption="\n"):
    blocks = ("".join(between.join(map(spell, row)) + "\n" for row in m.tolist()) for m in matrices)
    return "".join(caption.format(k) + block for k, block in enumerate(blocks, 1)).encode()


def matlab(z, gap=""):
    return f"{z.real}{gap}{'+-'[z.imag < 0]}{gap}{abs(z.imag)}i"


def literal(matrix):
    return "[" + "; ".join(" ".join(map(matlab, row)) for row in matrix.tolist()) + "];\n"


FORMS = {
    "stack.npy": lambda make, m: make.npy(m),
    "last.NPY": lambda make, m: make.npy(np.asfortranarray(m.transpose(1, 2, 0))),
    "big-endian.npy": lambda make, m: make.npy(m.astype(m.dtype.newbyteorder(">"))),
    "named.npz": lambda make, m: make.npz(M=m, other=m + 1),
    "loose.npz": lambda make, m: make.npz(*m),
    "stack.mat": lambda make, m: make.mat(C=m.transpose(1, 2, 0), note="text", s=scipy.sparse.eye(3)),
    "cell.mat": lambda make, m: make.mat(compress=True, R=list(m)),
    "struct.mat": lambda make, m: make.mat(problem={"covs": m.transpose(1, 2, 0), "seed": 1}),
    "numbered.mat": lambda make, m: make.mat(**{f"M{k + 1}": m[k] for k in reversed(range(len(m)))}),
    "wide-v4.mat": lambda make, m: make.mat(version="4", M=np.hstack(m)),
    "ascii.mat": lambda make, m: make.text(np.hstack(m)),
    "savetxt.txt": lambda make, m: make.text(np.vstack(m), header="my matrices"),
    "python.csv": lambda make, m: printed(m, repr, ","),
    "writematrix.csv": lambda make, m: printed(m, matlab, ",", ""),
    "display.txt": lambda make, m: printed(m, lambda z: matlab(z, " "), "   ", "\nM(:,:,{}) =\n\n"),
    "captions.csv": lambda make, m: printed(m, lambda z: matlab(z, " "), ", ", "Matrix {}\n"),
    "german.csv": lambda make, m: printed(m, matlab, ";").replace(b".", b","),
    "print.txt": lambda make, m: np.array2string(m, 999, threshold=9999, suppress_small=True).encode(),
    "repr.txt": lambda make, m: f"array({np.array2string(m, 999, separator=', ', threshold=9999)})".encode(),
    "lists.txt": lambda make, m: str(m.tolist()).encode(),
    "script.m": lambda make, m: "".join(f"M{{{k}}} = {literal(x)}" for k, x in enumerate(m, 1)).encode(),
    "pandas.csv": lambda make, m: pd.DataFrame(np.vstack(m)).to_csv().encode(),
    "no-index.csv": lambda make, m: pd.DataFrame(np.vstack(m)).to_csv(index=False).encode(),
    "sheet.xlsx": lambda make, m: make.xlsx(M=[map(str, row) for row in np.vstack(m).tolist()]),
}


@pytest.mark.parametrize("name", FORMS)
def test_random_sets_come_back_from_every_form(make, name):
    for seed, (k, n) in enumerate([(2, 3), (12, 2), (3, 5), (5, 4)]):
        matrices = draw(seed, k, n, is_complex=seed % 2)
        assert_array_equal(load_matrices(name, FORMS[name](make, matrices)), matrices)


def test_v73_stacks_and_cells_are_column_major(make):
    matrices, mixing = draw(0), draw(1)[0]
    content = make.mat73(M=matrices.transpose(1, 2, 0), A=mixing, s={"cells": list(matrices.real)})
    found = load_matrix_set("a.mat", content)
    assert_array_equal(found.matrices, matrices)
    assert_array_equal(found.mixing, mixing)
    assert_array_equal(load_matrices("a.mat", content, variable="s.cells"), matrices.real)


def test_a_cube_follows_the_file_type_and_says_so(make):
    cube = draw(0, 3, 3)
    for name, content, usual in (("a.npy", make.npy(cube), "KNN"), ("a.mat", make.mat(M=cube), "NNK")):
        expected = {"KNN": cube, "NNK": cube.transpose(2, 0, 1)}
        with pytest.warns(UserWarning, match=f"layout {usual} was taken"):
            assert_array_equal(load_matrices(name, content), expected[usual])
        for layout, matrices in expected.items():
            found = load_matrix_set(name, content, layout=layout)
            assert_array_equal(found.matrices, matrices)
            assert found.doubt is None


@pytest.mark.parametrize("kind", ["npz", "mat"])
@pytest.mark.parametrize("k", [1, 3, 6])
def test_exported_problems_come_back_with_their_mixing(kind, k):
    matrices, mixing = draw(0, k), draw(1)[0]
    content = problem_file(matrices, mixing, np.ones((k, 3)), kind)
    found = load_matrix_set(f"problem.{kind}", content)
    assert_array_equal(found.matrices, matrices)
    assert_array_equal(found.mixing, mixing)
    assert found.doubt is None
    stored = (np.load if kind == "npz" else scipy.io.loadmat)(io.BytesIO(content))
    assert stored["matrices"].shape == ((k, 3, 3) if kind == "npz" else (3, 3, k))
    assert stored["format_version"] == 1


def test_several_candidates_are_asked_about(make):
    content = make.npz(first=draw(0), second=draw(1))
    with pytest.raises(AmbiguousFile, match=r"a\.npz: several") as asked:
        load_matrices("a.npz", content)
    assert (asked.value.option, asked.value.choices) == ("variable", ("first", "second"))
    assert_array_equal(load_matrices("a.npz", content, variable="second"), draw(1))


def hermitian(seed, k, n=3):
    return (matrices := draw(seed, k, n)) + matrices.conj().swapaxes(1, 2)


@pytest.mark.parametrize("names", ["A B", "K M", "A B C", "Cx Cy", "M A", "cov_rest cov_task matrices"])
def test_symmetric_matrices_under_plain_names_are_one_set(make, names):
    matrices = hermitian(0, len(names.split()))
    variables = dict(zip(names.split(), matrices, strict=True))
    for content in (make.npz(**variables, fs=250), make.mat(**variables), make.mat(s=variables)):
        found = load_matrix_set("upload", content)
        assert_array_equal(found.matrices, matrices)
        assert found.mixing is None


@pytest.mark.parametrize(
    ("names", "together", "matrices"),
    [
        ("A B", "A,B", draw(0, 2)),
        ("M A", "M,A", draw(0, 2)),
        ("A A1 A2", "A,A*", draw(0, 3)),
        ("A C1 C2", "A,C*", hermitian(0, 3)),
        ("noise R1 R2", "noise,R*", hermitian(0, 3)),
        ("P1 P2 Q1 Q2", "P*,Q*", hermitian(0, 4)),
    ],
)
def test_what_could_belong_to_the_set_is_asked_about(make, names, together, matrices):
    content = make.mat(**dict(zip(names.split(), matrices, strict=True)))
    with pytest.raises(AmbiguousFile) as asked:
        load_matrices("a.mat", content)
    assert asked.value.choices[0] == together
    assert_array_equal(load_matrices("a.mat", content, variable=together), matrices)


def test_a_matrix_beside_the_set_is_not_dropped_without_a_warning(make):
    matrices = hermitian(0, 5)
    content = make.npz(M=matrices[:4], B=matrices[4])
    with pytest.warns(UserWarning, match="'M,B'"):
        assert_array_equal(load_matrices("a.npz", content), matrices[:4])
    assert_array_equal(load_matrices("a.npz", content, variable="M, B"), matrices)
    with pytest.warns(UserWarning, match="'A'.*sparse"):
        load_matrices("a.mat", make.mat(A=scipy.sparse.eye(3), B=matrices[0]))


def test_a_is_still_the_mixing_of_numbered_matrices(make):
    matrices, mixing = hermitian(0, 2), draw(1)[0]
    found = load_matrix_set("a.npz", make.npz(C1=matrices[0], C2=matrices[1], A=mixing))
    assert_array_equal(found.matrices, matrices)
    assert_array_equal(found.mixing, mixing)


def test_one_matrix_on_each_sheet(make):
    matrices = draw(0, 2, is_complex=False)
    content = make.xlsx(A=matrices[0].tolist(), B=matrices[1].tolist())
    with pytest.raises(AmbiguousFile, match="'A,B'"):
        load_matrices("a.xlsx", content)
    assert_array_equal(load_matrices("a.xlsx", content, variable="A,B"), matrices)


PANDAS = {
    "each": lambda frames, **how: "".join(frame.to_csv(**how) for frame in frames),
    "each, set apart": lambda frames, **how: "\n".join(frame.to_csv(**how) for frame in frames),
    "stacked": lambda frames, **how: pd.concat(frames).to_csv(**how),
    "stacked and renumbered": lambda frames, **how: pd.concat(frames, ignore_index=True).to_csv(**how),
    "stacked with keys": lambda frames, **how: pd.concat(frames, keys=range(len(frames))).to_csv(**how),
    "side by side": lambda frames, **how: pd.concat(frames, axis=1).to_csv(**how),
    "named columns": lambda frames, **how: "".join(frame.add_prefix("c").to_csv(**how) for frame in frames),
    "printed": lambda frames, sep, **how: "\n\n".join(frame.to_string(**how) for frame in frames),
}


@pytest.mark.parametrize("form", PANDAS)
@pytest.mark.parametrize(("header", "index"), [(True, True), (True, False), (False, True)])
def test_the_numbers_of_a_header_or_index_are_not_entries(form, header, index):
    for seed, (k, n) in enumerate([(4, 3), (3, 3), (3, 2), (5, 4), (2, 3), (6, 5), (12, 3), (2, 12)]):
        matrices = draw(seed, k, n, is_complex=False)
        matrices = (20 * matrices).round() if seed % 2 else matrices
        labels = np.arange(n) + (seed == 3 and form != "stacked with keys")
        frames = [pd.DataFrame(matrix, labels, labels) for matrix in matrices]
        text = PANDAS[form](frames, header=header, index=index, sep=",;\t"[seed % 3])
        assert_array_equal(load_matrices("a.csv", text.encode()), matrices, err_msg=text)


def test_entries_that_happen_to_count_are_kept():
    matrices = [[[0, 1], [1, 0]], [[1, 0], [0, 1]], [[1, 0], [0, -1]]]
    assert_array_equal(load_matrices("a.txt", printed(np.array(matrices), str)), matrices)
    with pytest.warns(UserWarning, match="taken as entries"):
        assert_array_equal(load_matrices("a.txt", printed(np.array(matrices), str, caption="")), matrices)
    assert load_matrices("a.txt", b"0 1 2\n3 4 5\n6 7 8").shape == (1, 3, 3)


def test_a_is_the_mixing_only_if_it_fits(make):
    assert load_matrix_set("a.npz", make.npz(A=draw(0))).mixing is None
    found = load_matrix_set("a.npz", make.npz(M=draw(0), A=np.eye(2)))
    assert found.mixing is None and "not the mixing" in found.notes[-1]


def test_single_precision_stays_single(make):
    assert load_matrices("a.npy", make.npy(draw(0).astype("c8"))).dtype == "c8"


@pytest.mark.parametrize(
    ("text", "expected"),
    [
        ("1 2\n3 4\n", [[[1, 2], [3, 4]]]),
        ("1 -2i\n3i 4\n", [[[1, -2j], [3j, 4]]]),
        ("1 +2i 3 -1i\n0 -1i 4 +0i\n", [[[1 + 2j, 3 - 1j], [-1j, 4]]]),
        ("1,2,,5,6\n3,4,,7,8\n", [[[1, 2], [3, 4]], [[5, 6], [7, 8]]]),
        ("1.0D+01 2\n3 4\nNext one\n5 6\n7 8", [[[10, 2], [3, 4]], [[5, 6], [7, 8]]]),
        ("M = [1 2;\n     3 4];\n", [[[1, 2], [3, 4]]]),
        ("a,b\nx,1,2\ny,3,4\n", [[[1, 2], [3, 4]]]),
    ],
)
def test_typed_text(text, expected):
    assert_array_equal(load_matrices("a.txt", text.encode()), expected)


@pytest.mark.parametrize(
    ("text", "cause"),
    [
        ("1 2 3\n4 5 6\n", "2×3 array"),
        ("1 2\n3 4\n5 6\n\n1 2\n3 4\n5 6\n", "blocks of 3×2"),
        ("1,2\n3,\n", "matrix 1, row 2, column 2 is missing"),
        ("1 2\n3 4\nNaN 6\n7 8\n9 1\n2 3\n", "matrix 2, row 1, column 1 is missing"),
        ("1,,2\n3,,4\n5,,6\n7,,8\n", "4×3 array"),
        ("1 2 3\n4 5\n7 8 9\n", "line 2 has 2"),
        ("M =\n\n 1.0e+03 *\n\n 1.5 2\n 3 4\n", "line 3.*scaled"),
        ("[[1 2 ... 3 4]\n [1 2 ... 3 4]]", "shortened"),
    ],
)
def test_faulty_text_names_its_cause(text, cause):
    with pytest.raises(ValueError, match=cause):
        load_matrices("a.txt", text.encode())


def test_faulty_arrays_name_their_cause(make):
    for content, cause in [
        (make.npz(matrices=draw(0), format_version=2), "format_version is '2'.*Upgrade"),
        (make.mat(M=[np.eye(2), np.eye(3)]), "matrix 2 is 3×3"),
        (make.mat(M=[np.eye(2), "text"]), "not plain numbers"),
        (make.npy(np.ones((2, 3, 4))), "2×3×4"),
        (make.npy(np.float64(1)), "not a set of square"),
        (make.npz(x=np.ones(3), y=np.ones(4)), "'x: 3', 'y: 4'"),
        (make.sound(np.zeros((2, 9)), format="WAV"), "is a recording"),
    ]:
        with pytest.raises(ValueError, match=cause):
            load_matrices("upload", content)
