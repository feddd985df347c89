import dataclasses
import io
import json
import zipfile
from contextlib import suppress

import numpy as np
import pandas as pd
import pytest

from jdcore import diagonalize, performance_index
from jdcore.study import sections
from jdcore.study.archive import to_archive
from jdcore.study.csv_format import csv_files, open_results
from jdcore.study.paper_problems import paper_problem
from jdcore.study.plan import Case, Setup
from jdcore.study.report import report


@pytest.fixture(scope="module")
def texts(small):
    return dict(csv_files(small))


def repacked(results, name, change, compression=zipfile.ZIP_DEFLATED):
    file = io.BytesIO()
    with zipfile.ZipFile(io.BytesIO(to_archive(results))) as old, zipfile.ZipFile(file, "w", compression) as new:
        for member in old.namelist():
            new.writestr(member, change(old.read(member)) if member == name else old.read(member))
    return file.getvalue()


def npy(array):
    file = io.BytesIO()
    np.save(file, array)
    return file.getvalue()


def test_a_row_and_its_curve_are_what_the_public_solver_gives(texts):
    which = "scenario == 'mou' and n == 5 and algorithm == 'uwedge' and run == 1"
    runs, curves = (pd.read_csv(io.StringIO(texts[name])).query(which) for name in ("results.csv", "curves.csv"))
    for level, row in zip([None, 10, 20, 30, 40, 50], runs.itertuples(), strict=True):
        problem = paper_problem(Case(Setup(5, "mou", level), 1), 7)
        result = diagonalize(problem.matrices, "uwedge", keep_history=True)
        pis = [performance_index(V @ problem.mixing) for V in result.history]
        assert (row.sweeps, row.status) == (result.sweeps, result.status)
        assert row.pi == pytest.approx(pis[-1], rel=1e-6, abs=1e-20)
        if level is None:
            assert np.isnan(row.pl_db)
            np.testing.assert_allclose(curves.pi, pis, rtol=0.01, atol=1e-20)


def test_failed_runs_are_kept_with_their_reason(small, texts):
    runs = pd.read_csv(io.StringIO(texts["results.csv"]))
    pham = runs[runs.algorithm == "pham"]
    assert len(runs) == 3 * len(pham) == 3 * 2 * 6 * (3 + 2)
    assert (pham.status == "failed").all() and pham.reason.str.contains("definite").all()
    section = sections.runs_section(small, Setup(3, "reference", 20), ["pham"])
    assert "3 of 3" in section and "3 runs: Pham" in section


def test_an_archive_loses_nothing(small, texts):
    again = open_results(to_archive(small))
    assert (again.plan, again.made_with) == (small.plan, small.made_with)
    assert dict(csv_files(again)) == texts
    assert np.load(io.BytesIO(to_archive(small)))["pi"].tolist() == small.rows["pi"].tolist()


def test_a_csv_opens_even_after_pandas_shuffled_it(small, texts):
    table = pd.read_csv(io.StringIO(texts["results.csv"]), converters={"pi": float})
    again = open_results(table.sample(frac=1, random_state=0).to_csv().encode("utf-8-sig"))
    assert again.plan == small.plan
    for column in ("pi", "sweeps", "sweeps_to_solve", "status"):
        assert (again.rows[column] == small.rows[column]).all()
    assert "16 K N³" in sections.cost_section(again, ["cjdi"])


@pytest.mark.parametrize(("sep", "decimal", "encoding"), [(";", ",", "cp1252"), ("\t", ".", "utf-16")])
def test_a_csv_opens_after_a_spreadsheet_saved_it(small, texts, sep, decimal, encoding):
    table = pd.read_csv(io.StringIO(texts["results.csv"]), dtype=str).astype({"pi": float, "bound": float})
    saved = table.to_csv(sep=sep, decimal=decimal, index=False, lineterminator="\r\n") + sep * 13
    assert (open_results(saved.encode(encoding)).rows["pi"] == small.rows["pi"]).all()


@pytest.mark.parametrize(
    ("name", "change", "cause"),
    [
        ("study.json", lambda text: text.replace(b'"format": 2', b'"format": 3'), "format 3.*Update"),
        ("study.json", lambda text: json.dumps(json.loads(text) | {"revisions": [2]}), "revisions"),
        ("study.json", lambda text: text.replace(b'["cjdi", ', b'["cjdi", "cjdi", '), "repeat"),
        ("study.json", lambda text: text.replace(b"[3, 2]", b"[3, 2000000000]"), "at most"),
        ("study.json", lambda text: text.replace(b"[3, 2]", b"[3, 3]"), "does not fit"),
        ("study.json", lambda text: text.replace(b'"pham"', b'"<b>"'), "unknown"),
        ("study.json", lambda text: json.dumps(json.loads(text) | {"made_with": 3}), "list of texts"),
        ("study.json", lambda text: b"[" * 100_000, "cannot be read"),
        ("pi.npy", lambda _: npy(np.array([{}] * 180)), "does not fit"),
        ("pi.npy", lambda _: npy(np.full(180, np.nan)), "impossible"),
        ("pi.npy", lambda raw: raw.replace(b"(180,), }" + b" " * 9, b"(180000000000,), }"), "does not fit"),
        ("status.npy", lambda _: npy(np.full(180, 9, "u1")), "impossible"),
    ],
)
def test_a_bad_archive_is_refused_with_its_cause(small, name, change, cause):
    with pytest.raises(ValueError, match=cause):
        open_results(repacked(small, name, change))


def test_other_files_are_refused(small, texts):
    lines = texts["results.csv"].splitlines(keepends=True)
    for content, cause in [
        ("", "columns"),
        (texts["curves.csv"], "columns"),
        (lines[0], "no rows"),
        ("".join(lines[:-1]), "missing"),
        ("".join(lines + lines[-1:]), "doubled"),
        ("".join(lines).replace(",7,2,\n", ",8,2,\n", 1), "mixes"),
        ("".join(lines).replace("converged", "fine", 1), "line 2"),
    ]:
        with pytest.raises(ValueError, match=cause):
            open_results(content.encode())
    with pytest.raises(ValueError, match="compression"):
        open_results(repacked(small, "", None, zipfile.ZIP_BZIP2))


def test_random_damage_gives_a_value_error_or_sound_results(small, texts):
    rng, refused = np.random.default_rng(0), 0
    for whole in (to_archive(small), texts["results.csv"].encode()):
        for _ in range(100):
            damaged = bytearray(whole)
            damaged[rng.integers(len(whole))] = rng.integers(256)
            refused += 1
            with suppress(ValueError):
                assert len(open_results(bytes(damaged)).rows) == len(small.rows)
                refused -= 1
    assert refused > 50


def test_the_report_is_self_contained_and_a_files_text_stays_text(small):
    markup = "=<img src=x>"
    plan = small.plan._replace(sizes=(3,), runs=(3,), scenarios=("reference",))
    marked = dataclasses.replace(small, plan=plan, reasons=("", markup), made_with=(markup,))
    head, body = report(marked).split("</head>")
    assert "plotly.js v" in head and "<script src" not in body and "<link" not in body
    assert body.count("Plotly.newPlot") == 3 + 1 + 2
    assert markup not in body and "Made with =&lt;img src=x&gt;" in body
    assert f",{markup}" not in dict(csv_files(marked))["results.csv"]
