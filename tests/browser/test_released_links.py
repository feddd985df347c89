"""The page addresses that the releases document, a lesson file and their studies. No test knows a page's layout."""

import json
import re
from pathlib import Path
from urllib.parse import parse_qs, urlparse

import pytest
from playwright.sync_api import expect

STORED = Path(__file__).parents[1] / "released" / "stored"
BAD_LINK_NOTICE = re.compile("This link has|There is no lesson")

# Each address sets its parameters away from their defaults. Beside it is a text that only those values bring.
LINKS = {
    "playground": (
        "?n=3&k=12&mou=0.75&cond_a=7&cond_d=9&pl_db=35&field=real&definite=true&seed=11&algorithms=cjdi,jdi"
        "&max_sweeps=20&runs=2&sorted=false&frame=1&matrices=true&after=JDi&group=7-12&pin=n%3D4%26algorithms%3DCJDi"
        "&presenter=true&show=mou,presets",
        r"cond\(A\)\W+7\b",
    ),
    "inside": (
        "inside?n=2&k=3&cond_a=6&pl_db=40&seed=3&field=real&definite=false&shear=false&step=1&theta=10&presenter=true",
        r"PI is 0\.18",
    ),
    "inside, with a shear of one's own": ("inside?n=3&step=4&y=0.1", r"step 4 of \d+"),
    "cocktail": (
        "cocktail?sounds=weather,tune&alike=0.5&snr_db=40&algorithm=uwedge&statistics=lags&sweep=1&seed=2",
        r"weather",
    ),
    "radio": (
        "radio?spacing_deg=40&snr_db=20&statistics=lags&frame=1&algorithm=jade&seed=2",
        r"lags cannot",
    ),
    "data": ("data?example=matrices&algorithms=cjdi,jade&statistics=blocks&max_sweeps=7", r"solution\.npz"),
    "paper, exact": (
        "paper?size=50&scenario=cond(A)&average=Median&against=Time&algorithms=cjdi,jade",
        r"N = 50, ill-conditioned",
    ),
    "paper, live": (
        "paper?sets=Noisy&scenario=MOU&level=30&algorithms=cjdi&live=true&runs=2&seed=4",
        r"\b2 runs",
    ),
    "paper, claims": ("paper?view=Claims", r"fewer than ten sweeps"),
    "lessons": ("lessons?lesson=noise&card=2", r"2\sof\s\d"),
    "algorithms": ("algorithms?name=pham", r"covariances of Gaussian sources"),
    # Since c339c22:
    "playground, against time": (
        "?n=3&algorithms=uwedge-half,uwedge-start&view=seconds&show_as=waves&deep=true&table=true&summary=true",
        r"UWEDGE-half",
    ),
    "playground, against factors": (
        "?n=2&algorithms=cjdi&view=vary&factor=cond_d&measure=Success&second=k&show_as=causes",
        r"at least half",
    ),
    "tour": ("tour?stop=5", r"Back.*Next"),
    "cocktail, unrefined": ("cocktail?sounds=recipe,tune&statistics=auto&refine=false&seed=1", r"tune"),
    "cocktail, in a room": (
        "cocktail?room=true&sounds=recipe,train&echo=0.1&talkers=1.5,2,4.5,2&microphones=2.8,2.5,3.2,2.5&hertz=1000",
        r"\b1000\sHz",
    ),
    "radio, refined": ("radio?statistics=auto&seed=1", r"refine"),
    "data, in a room": ("data?example=room&room=true&algorithms=cjdi&refine=false", r"first microphone"),
    "lessons, the last card of choosing": ("lessons?lesson=choosing&card=5", r"One name, two programs"),
    # Since 7d50941:
    "playground, few samples": ("?n=3&samples=500&start=direct&algorithms=gevd,cjdi", r"GEVD"),
    "landscape": (
        "landscape?k=4&mou=0.6&cond_a=3&cond_d=5&pl_db=30&seed=2&definite=false&max_sweeps=20&algorithms=cjdi,jade"
        "&turn=20&shear=0.3",
        r"JADE",
    ),
    "landscape, typed": ("landscape?matrices=2+1%3B+1+3%0A1+0%3B+0+-2&samples=100", r"exact"),
    "data, as it is": ("data?example=voices&tidy=false&n_sources=2&statistics=auto", r"source"),
    "data, equal weights": ("data?example=matrices&equal_weights=true", r"solution\.npz"),
    "lessons, samples": ("lessons?lesson=samples&card=2", r"2\sof\s\d"),
}


def parameters(address):
    """A page may respell `a=x,y` as `a=Y&a=X`, so values are compared as sets in lower case."""
    query = parse_qs(urlparse(address).query)
    return {name: set(",".join(values).lower().split(",")) for name, values in query.items()}


def expect_text(page, pattern):
    expect(page.get_by_test_id("stMain")).to_contain_text(re.compile(pattern, re.IGNORECASE | re.DOTALL))


@pytest.mark.parametrize("name", LINKS)
def test_a_released_link_opens_as_it_was_written(name, visit):
    address, sign = LINKS[name]
    page = visit(address)
    expect_text(page, sign)
    expect(page.get_by_text(BAD_LINK_NOTICE)).to_have_count(0)
    assert parameters(address).items() <= parameters(page.url).items()


def test_a_glossary_term_keeps_its_anchor(visit):
    expect(visit("glossary#mou").locator("#mou")).to_be_in_viewport()


def test_a_stored_study_opens_on_the_papers_page(visit):
    page = visit("paper?algorithms=cjdi,acdc,lucjd")
    acdc_mean_pi = r"3\.5e[-−]17"
    upload = page.locator("input[type=file]")
    upload.set_input_files(STORED / "finished_study" / "results.npz")
    expect_text(page, acdc_mean_pi)
    upload.set_input_files(STORED / "finished_study" / "results.csv")
    expect_text(page, "no curves")
    expect_text(page, acdc_mean_pi)


def test_a_study_of_format_2_opens_without_its_plugin(visit):
    page = visit("paper")
    page.locator("input[type=file]").set_input_files(STORED / "c339c22" / "finished_study" / "results.npz")
    expect_text(page, "two-matrices")


def test_a_lesson_of_format_1_opens_whole(visit, site):
    url = site.restart(JDCORE_LESSONS=str(STORED / "lessons"))
    page = visit("lessons?lesson=week-one", url=url)
    expect_text(page, r"The MOU is 0\.50?\d*, and CJDi solves 1 and fails 0\. An indented line continues")
    expect_text(page, re.escape("{braces}, <b>tags</b>, **stars** and θ as written."))
    expect_text(page, r"It lowers it.*It puts a floor under it.*Nothing at all")
    expect_text(page, "Quietness")
    expect(page.locator('a[href$="glossary#pl-db"]').first).to_be_attached()

    # The card turns over only if its checks hold.
    page.get_by_role("button", name="Move it to 30").click()
    expect_text(page, r"It took \d sweeps before, and now more than 20\.")
    expect_text(page, r"No V fits noise, so PI is [\d.]+ times the bound\.")

    for text in ("A card needs only its text.", "Waves and their recordings.", "The unmixed results too."):
        page.get_by_role("button", name="Next", exact=True).click()
        expect_text(page, re.escape(text))
    expect(page.get_by_text(BAD_LINK_NOTICE)).to_have_count(0)


def test_stored_predictions_and_a_lesson_with_the_later_pictures_open(visit, site):
    folder = STORED / "7d50941"
    url = site.restart(JDCORE_LESSONS=str(folder / "lessons"))
    page = visit("glossary", url=url)
    predictions = json.loads((folder / "predictions.json").read_text(encoding="utf-8"))
    page.evaluate("stored => Object.assign(localStorage, stored)", predictions)
    for lesson, answer in (("noise", "Where it began"), ("pictures", "They leave an error")):
        page.goto(f"{url}lessons?lesson={lesson}")
        expect(page.get_by_role("radio", name=answer)).to_be_checked()
    for text in ("Drag the window.", "The MOU is 0.55", "Predictions made: 1 of 1. Right: 1."):
        page.get_by_role("button", name="Next", exact=True).click()
        expect_text(page, re.escape(text))
