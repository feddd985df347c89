"""What the tour says of its race is what the runs did."""

import re

from pages.tour.race import RACE, plain_curves
from pages.tour.stops import STOPS


def test_each_sweep_names_who_has_solved_it_by_then():
    frames = plain_curves(RACE).shown.frames
    assert frames[0]["says"] == "Still at work: CJDi, ACDC and LUCJD."
    first = next(frame for frame in frames if "Solved" in frame["says"])
    assert first["says"].startswith(f"Solved: CJDi in {first['sweep']} sweeps.")
    assert "Still at work" not in frames[-1]["says"]


def test_alike_voices_beat_a_rival_but_not_cjdi():
    solved, not_solved = plain_curves(RACE.but(mou=0.99999)).caption.split("Not solved")
    assert "CJDi" in solved
    assert "LUCJD" in not_solved


def test_no_stop_uses_a_term_before_it_is_brought_in():
    brought_in = set()
    for stop in STOPS:
        brought_in |= set(re.findall("<b>(.*?)</b>", stop.idea))
        used = re.findall(r"\b(?:[A-Z]{2,}i?|matrix|sweep|shear|snapshot)", f"{stop.idea} {stop.task}")
        assert [term for term in used if not any(known.startswith(term) for known in brought_in)] == []
