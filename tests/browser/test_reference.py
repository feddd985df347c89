from playwright.sync_api import expect

from jdcore.algorithms import TABLE
from pages.common.glossary import GLOSSARY
from pages.reference.algorithm_cards import card_for
from scripts.browser import settle


def test_every_algorithm_card_on_a_fresh_server(visit, fresh_url, serious_violations):
    page = visit("algorithms?name=pham", url=fresh_url)
    expect(page.get_by_role("heading", level=2)).to_contain_text("Pham")
    assert serious_violations(page) == []
    links = page.locator("a", has_text="Open it in the playground")
    for method in [*(name for name in TABLE if name != "pham"), "pham"]:  # its link is followed below
        row = TABLE[method]
        page.locator(".st-key-name").get_by_text(row.short_label, exact=True).click()
        expect(page.locator("h2")).to_contain_text(row.label)
        cases = card_for(method).cases
        expect(links.locator("..")).to_contain_text([case.text[0] for case in cases])
        settle(page)
        addresses = links.evaluate_all("links => links.map(link => link.getAttribute('href'))")
        assert addresses == ["./?" + case.settings.query() for case in cases]
        assert page.locator(".katex-error").count() == 0
    links.last.click()
    expect(page.get_by_text("Does not apply: the noise spoils definiteness")).to_be_visible()


def test_a_glossary_link_lands_on_its_term_on_a_fresh_server(visit, fresh_url, serious_violations):
    page = visit("glossary#mou", url=fresh_url, theme="dark")
    expect(page.locator(".katex")).to_have_count(sum(bool(term.formula) for term in GLOSSARY.values()))
    expect(page.locator("#mou[data-asked]")).to_be_in_viewport()
    assert set(page.locator("h2").evaluate_all("all => all.map(h => h.id)")) == set(GLOSSARY)
    assert page.locator(".katex-error").count() == 0
    assert serious_violations(page) == []
    page.get_by_role("navigation", name="Terms").get_by_text("Whitening").press("Enter")
    expect(page.locator("#whitening[data-asked]")).to_be_in_viewport()
