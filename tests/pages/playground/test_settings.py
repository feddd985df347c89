from urllib.parse import parse_qs

import pytest

from jdcore.algorithms import TABLE
from pages.common.settings import Settings, stops_of

CASES = [
    Settings(),
    Settings(algorithms=tuple(TABLE), max_sweeps=30).but(n=4, mou=1 - 5e-7, pl_db=22.5, field="real", seed=9),
    Settings(algorithms=("pham",), runs=5).but(definite=True, cond_d=2e4),
    Settings(algorithms=()),
]


@pytest.mark.parametrize("settings", CASES)
def test_settings_survive_their_url(settings):
    texts = {name: ",".join(values) for name, values in parse_qs(settings.query(), keep_blank_values=True).items()}
    assert Settings.parse(texts) == settings


@pytest.mark.parametrize("text", ["n=1", "n=2.5", "k=x", "mou=1", "cond_a=nan", "pl_db=inf", "algorithms=a", "z=1"])
def test_a_bad_setting_is_named(text):
    name, value = text.split("=")
    with pytest.raises(ValueError, match=name):
        Settings.parse({name: value})


def test_a_sliders_stops_keep_their_order_and_take_in_other_values():
    assert stops_of("pl_db", 33.0, None)[:2] == [None, 80]
    assert stops_of("pl_db", 33.0)[7:10] == [35, 33, 30]
    assert stops_of("cond_a", 7.0, 4.0)[5:8] == [4, 6, 7]
    assert stops_of("n") == list(range(2, 51))


def test_no_two_algorithms_look_alike_even_without_colour():
    assert len({(row.look.dash, row.look.marker) for row in TABLE.values()}) == len(TABLE)
