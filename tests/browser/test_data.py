"""The data page: a file of each kind goes in, and what comes out is checked against the truth."""

import csv
import io
import re

import numpy as np
import pytest
import scipy.io
import soundfile
from playwright.sync_api import expect

from scripts.browser import PATIENCE_MS, PROJECTOR, choose
from tests.browser.data_page import download, open_menu, upload

RNG = np.random.default_rng(5)
TIME = np.arange(1000) / 250
SOURCES = np.array([np.sin(44 * TIME), np.sign(np.sin(19 * TIME)), RNG.uniform(-1, 1, 1000)])
CHANNELS = RNG.uniform(-0.3, 0.3, (3, 3)) @ SOURCES
A = RNG.standard_normal((3, 3)) + 1j * RNG.standard_normal((3, 3))
MATRICES = np.array([A * diagonal @ A.conj().T for diagonal in RNG.standard_normal((4, 3))])
NAMES = ["<i>left</i>", "=1+1", "**[x](y)** $z$"]


def answer(page, question, choice):
    choose(page.get_by_role("combobox", name=question), choice)


def assert_separated(found):
    assert np.abs(np.corrcoef(SOURCES, found)[:3, 3:]).max(axis=1).min() > 0.99


def assert_unmixes(V):
    sizes = np.sort(np.abs(V @ A), axis=1)
    assert (sizes[:, -2] < 1e-6 * sizes[:, -1]).all() and np.linalg.cond(V) < 1e3


@pytest.fixture(scope="module")
def storage(tmp_path_factory):
    return tmp_path_factory.mktemp("uploads")


@pytest.fixture(scope="module")
def url(site, storage):
    """Fresh for the first test; the others find its workers started."""
    return site.restart(TMPDIR=str(storage))


def test_an_example_is_ready_and_an_upload_is_private(visit, url, storage, finish, tab_to, serious_violations, make):
    page = finish(visit("data", url=url))
    expect(page.locator(".st-key-sources")).to_contain_text("source 4")
    assert page.get_by_role("rowheader", name="CJDi").bounding_box()["y"] < PROJECTOR[1] - 30
    assert serious_violations(page) == []

    with page.expect_file_chooser() as chooser:  # listening takes a moment to begin, so it begins before the tabbing
        tab_to(page.get_by_test_id("stFileUploaderDropzone").locator("button"))
        page.keyboard.press("Enter")
    rows = [["time", *NAMES], *np.vstack([TIME, CHANNELS]).T]
    text = "\r\n".join(";".join(map(str, row)).replace(".", ",") for row in rows)
    name = "<u>_secret_.CSV"
    chooser.value.set_files({"name": name, "mimeType": "", "buffer": text.encode("utf-16")})
    expect(page.locator(".jd-read")).to_contain_text(f"{name} holds 3 channels of 1,000 samples at 250 Hz")
    expect(finish(page).locator(".st-key-channels .ytick")).to_have_text(NAMES)

    other = finish(visit("data", url=url))
    expect(other.locator(".jd-read")).to_contain_text("heartbeats.csv")
    assert "secret" not in other.content()
    upload(other, name, make.npy(MATRICES))
    assert_unmixes(np.load(download(finish(other), "solution.npz"))["V"])

    tab_to(page.locator(".st-key-menu_save summary"))
    page.keyboard.press("Enter")
    expect(page.get_by_role("button", name="Sources as SVG")).to_be_visible()
    tab_to(page.get_by_role("link", name="separation.npz"))
    with page.expect_download() as pending:
        page.keyboard.press("Enter")
    assert_separated(np.load(pending.value.path())["sources"])
    header = next(csv.reader(io.TextIOWrapper(download(page, "unmixing.csv"), "utf-8-sig")))
    assert header == [NAMES[0], "'=1+1", NAMES[2]]

    assert len(list(storage.glob("jdcore-server-*/upload-*"))) == 2
    page.goto("about:blank")
    for _ in range(PATIENCE_MS // 100):
        if len(list(storage.glob("jdcore-server-*/upload-*"))) == 1:
            break
        other.wait_for_timeout(100)
    assert len(list(storage.glob("jdcore-server-*/upload-*"))) == 1


def test_a_header_takes_its_companion_and_channels_can_be_picked(visit, url, finish, make):
    page = visit("data?algorithms=CJDi", url=url)
    events = 1.0 * (np.arange(1000) % 170 == 9)
    header, samples = make.brainvision(np.vstack([CHANNELS, events]), [*NAMES, "Marker"], "rest.eeg")
    upload(page, "rest.vhdr", header)
    expect(page.locator(".jd-warning")).to_contain_text("'rest.eeg', which is missing")
    page.locator("input[type=file]").set_input_files({"name": "rest.eeg", "mimeType": "", "buffer": samples})
    expect(page.locator(".jd-read")).to_contain_text("rest.vhdr holds 3 channels of 1,000 samples at 250 Hz")
    assert_separated(np.load(download(finish(page), "separation.npz"))["sources"])

    open_menu(page, "channels")
    answer(page, "Channels to separate", "Marker")
    expect(page.locator(".jd-read")).to_contain_text("holds 4 channels")


def test_each_kind_of_file_gives_the_right_download_or_a_question(visit, url, finish, make, serious_violations):
    page = visit("data?algorithms=CJDi", url=url)
    readers = {
        "separation.npz": lambda file: np.load(file)["sources"],
        "separation.mat": lambda file: scipy.io.loadmat(file)["sources"],
        "sources.wav": lambda file: soundfile.read(file)[0].T,
        "sources.csv": lambda file: np.loadtxt(file, delimiter=",", skiprows=1).T[-3:],
        "solution.npz": lambda file: np.load(file)["V"],
        "solution.mat": lambda file: scipy.io.loadmat(file)["V"],
        "V.csv": lambda file: np.loadtxt(file, complex, delimiter=","),
    }
    for name, content, result in [
        ("a.wav", make.sound(CHANNELS, format="WAV", subtype="PCM_24"), "sources.wav"),
        ("b.flac", make.sound(CHANNELS, format="FLAC"), "sources.csv"),
        ("c.edf", make.edf(*((f"lead {i}", 250, x) for i, x in enumerate(CHANNELS))), "separation.npz"),
        ("d.tsv", make.text(CHANNELS.T, delimiter="\t"), "sources.csv"),
        ("e.xlsx", make.xlsx(leads=[["x", "y", "z"], *CHANNELS.T.tolist()]), "separation.mat"),
        ("f.npy", make.npy(CHANNELS), "separation.npz"),
        ("g.mat", make.mat(data=CHANNELS, fs=250), "sources.wav"),
        ("h.txt", make.text(np.hstack(MATRICES)), "V.csv"),
        ("i.mat", make.mat73(C=list(MATRICES)), "solution.mat"),
        ("j.npz", make.npz(M=MATRICES, A=A), "solution.npz"),
    ]:
        upload(page, name, content)
        found = readers[result](download(finish(page), result))
        (assert_separated if name < "h" else assert_unmixes)(found)
        expect(page.get_by_role("columnheader", name="PI", exact=True)).to_have_count(int(name == "j.npz"))

    for name in ("JDi", "Pham"):
        open_menu(page, "choose").get_by_text(name, exact=True).click()
        expect(page.get_by_role("rowheader", name=name, exact=True)).to_be_visible()
    upload(page, "*cut*.mat", make.mat(M=MATRICES)[:300])
    expect(page.locator(".jd-warning")).to_contain_text("*cut*.mat: the file is damaged")

    cube = np.moveaxis(MATRICES[:3], 0, 2)
    upload(page, "two.npz", make.npz(**{"**rest**": MATRICES.real, "_task_": cube}))
    answer(page, "Which variable", "_task_")
    expect(page.locator(".jd-warning").first).to_contain_text("3×3×3 stack is ambiguous")
    answer(finish(page), "Which layout", "NNK")
    expect(page.locator(".st-key-reading")).to_contain_text("stacked N×N×K")
    assert_unmixes(np.load(download(finish(page), "solution.npz"))["V"])
    expect(page.get_by_role("row", name=re.compile("^JDi"))).to_contain_text("real numbers only")
    expect(page.get_by_role("row", name=re.compile("^Pham"))).to_contain_text("definite")
    assert serious_violations(page) == []


def test_microphones_are_joined_and_outlast_a_look_at_another_page(visit, url, finish, make):
    page = visit("data?algorithms=UWEDGE", url=url)
    for name, row in zip("abc", CHANNELS, strict=True):
        upload(page, f"{name}.wav", make.sound(row[None], format="WAV", subtype="PCM_24"))
    expect(page.locator(".jd-read")).to_contain_text("a.wav + b.wav + c.wav holds 3 channels")
    expect(page.get_by_text("Equal weights", exact=True)).to_be_hidden()

    open_menu(page, "choose").get_by_text("CJDi", exact=True).click()
    expect(page.get_by_role("rowheader", name="CJDi", exact=True)).to_be_visible()
    expect(finish(page).get_by_text("Sources found by UWEDGE")).to_be_visible()

    for menu, title, sign in (("Look up", "Glossary", "#mou"), ("Unmix", "Your data", ".jd-read")):
        page.get_by_test_id("stTopNavSection").filter(has_text=menu).last.click()
        page.get_by_role("menuitem", name=title).click()
        expect(page.locator(sign)).to_be_attached()
    expect(page.locator(".jd-read")).to_contain_text("c.wav holds 3 channels")
    assert_separated(np.load(download(finish(page), "separation.npz"))["sources"])
    page.get_by_role("button", name="Remove 3 earlier files").click()
    expect(page.locator(".jd-read")).to_contain_text("heartbeats.csv")


def test_matrices_get_a_verdict_and_one_can_be_left_out(visit, url, finish):
    page = visit("data?algorithms=CJDi", url=url)
    typed = b"A = [2 1; 1 2]; B = [0 1; 1 0]; C = [3 -1; -1 3]; D = [1 2; -2 1]; E = [5 2; 2 5]; F = [1 0; 7 4]"
    upload(page, "typed.m", typed)
    expect(page.locator(".jd-warning")).to_contain_text("not symmetric")
    expect(page.get_by_text("Leave out faults", exact=True)).to_be_hidden()
    page.get_by_role("textbox", name="Leave out").fill("4, 6")
    page.keyboard.press("Enter")
    expect(page.get_by_text(re.compile("nothing but rounding off the diagonal.*outputs 1 and 2"))).to_be_visible()
    expect(finish(page).locator(".jd-warning")).to_have_count(0)
