import csv
import io
import random
from collections import Counter

import pytest

from pages.vote import classes
from pages.vote.classes import Classes, NoSuchClass, NotTheLecturer, Question, Refused
from pages.vote.tallies import tallies_csv

FIRST = Question("noise/1", "Noise", "What happens?", ("It falls", "It stays", "It rises"))
SECOND = Question("noise/2", "Noise", "Who wins?", ("CJDi", "ACDC"))
HOUR = 3600


@pytest.fixture
def voting():
    one = Classes().open()
    one.show(FIRST)
    return one


def vote(voting, voter, answer):
    voting.vote(voter, voting.current.number, answer)


def rows_of(voting):
    return list(csv.DictReader(io.StringIO(tallies_csv(voting).decode("utf-8-sig"), newline="")))


def test_each_browser_counts_once_with_its_last_choice(voting):
    dice, last = random.Random(0), {}
    for _ in range(1000):
        voter, answer = f"phone {dice.randrange(200)}", dice.randrange(3)
        vote(voting, voter, answer)
        last[voter] = answer
    assert dict(enumerate(voting.current.counts())) == Counter(last.values())
    assert all(voting.choice_of(voter) == answer for voter, answer in last.items())


def test_the_reveal_closes_the_vote_but_confirms_one_that_was_counted(voting):
    vote(voting, "a", 1)
    voting.reveal()
    vote(voting, "a", 1)
    for voter in ("a", "b"):
        with pytest.raises(Refused, match="closed"):
            vote(voting, voter, 2)
    assert voting.current.counts() == [0, 1, 0]


@pytest.mark.parametrize("following", [SECOND, None, FIRST._replace(answers=("Edited", "It stays"))])
def test_a_late_vote_never_lands_on_another_question(voting, following):
    number = voting.current.number
    voting.show(following)
    with pytest.raises(Refused, match="moved on"):
        voting.vote("a", number, 0)
    assert rows_of(voting) == []


def test_a_card_comes_back_with_its_votes(voting):
    vote(voting, "a", 2)
    voting.show(SECOND)
    assert voting.choice_of("a") is None
    voting.show(FIRST)
    assert (voting.choice_of("a"), voting.current.revealed) == (2, False)


def test_the_cards_turn_settles_a_vote_but_not_a_rehearsal(voting):
    voting.show(FIRST, right=1)
    assert (voting.current.revealed, voting.current.right) == (False, None)
    vote(voting, "a", 0)
    voting.show(FIRST, right=1)
    assert (voting.current.revealed, voting.current.right) == (True, 1)


def test_a_second_round_is_counted_beside_the_first(voting):
    vote(voting, "a", 0)
    voting.reveal()
    voting.ask_again()
    vote(voting, "a", 1)
    voting.ask_again()  # sent twice, as after a lost reply
    vote(voting, "b", 1)
    voting.show(FIRST, right=1)
    assert [(row["round"], row["votes"], row["voters"], row["right"]) for row in rows_of(voting)] == [
        *[("1", "1", "1", "no"), ("1", "0", "1", "yes"), ("1", "0", "1", "no")],
        *[("2", "0", "2", "no"), ("2", "2", "2", "yes"), ("2", "0", "2", "no")],
    ]


def test_the_answer_is_marked_when_nobody_voted_again_and_in_a_round_after_it(voting):
    vote(voting, "a", 0)
    voting.reveal()
    voting.ask_again()
    voting.show(FIRST, right=1)
    assert [row["right"] for row in rows_of(voting)] == ["no", "yes", "no"]
    voting.ask_again()
    vote(voting, "a", 1)
    assert [row["right"] for row in rows_of(voting)] == ["no", "yes", "no"] * 2


def test_text_stays_text_in_the_tallies(voting):
    voting.show(Question("=A1", "@title", '+ "θ", and\na line', ("=1+1", "-1", "plain")))
    vote(voting, "a", 0)
    rows = rows_of(voting)
    assert [row["answer"] for row in rows] == ["'=1+1", "'-1", "plain"]
    assert (rows[0]["card"], rows[0]["title"], rows[0]["question"]) == ("'=A1", "'@title", '\'+ "θ", and\na line')


def test_a_full_class_turns_away_new_voters_only(voting):
    for voter in range(classes.MOST_VOTERS):
        vote(voting, str(voter), 0)
    with pytest.raises(Refused, match="full"):
        vote(voting, "late", 0)
    vote(voting, "0", 1)
    assert voting.current.counts() == [classes.MOST_VOTERS - 1, 1, 0]


def test_only_questions_with_votes_use_up_the_limit(voting):
    for number in range(classes.MOST_POLLS):
        voting.show(SECOND._replace(card=f"passed/{number}"))
        voting.show(SECOND._replace(card=f"asked/{number}"))
        vote(voting, "a", 0)
    with pytest.raises(Refused, match="Download"):
        voting.show(FIRST)
    assert len(rows_of(voting)) == 2 * classes.MOST_POLLS


@pytest.mark.parametrize("change", [{"answers": ("x",) * 13}, {"answers": ()}, {"text": "x" * 5000}])
def test_a_refused_question_clears_the_phones(voting, change):
    with pytest.raises(Refused):
        voting.show(SECOND._replace(**change))
    assert voting.current is None


def test_two_classes_share_nothing():
    server = Classes()
    one, other = server.open(), server.open()
    assert server.find(one.code.lower()) is server.of_lecturer(one.code, one.key) is one
    for key in (other.key, "", "é"):
        with pytest.raises(NotTheLecturer):
            server.of_lecturer(one.code, key)
    server.end(one)
    with pytest.raises(NoSuchClass):
        server.find(one.code)
    assert server.find(other.code) is other


def test_a_code_expires_after_the_lecturers_last_step():
    now = 0
    server = Classes(lambda: now)
    voting = server.open()
    now += 2 * HOUR
    server.keep(voting)
    now += classes.HOURS_KEPT * HOUR - 1
    assert server.find(voting.code) is voting
    now += 2
    with pytest.raises(NoSuchClass):
        server.find(voting.code)


def is_open(server, voting):
    try:
        return server.find(voting.code) is voting
    except NoSuchClass:
        return False


def test_a_class_in_use_stays_and_an_idle_one_makes_room():
    now = 0
    server = Classes(lambda: now)
    in_use, others = server.open(), []
    for _ in range(2 * classes.MOST_CLASSES):
        now += 1
        server.note_shown(in_use)
        others.append(server.open())
        others[-1].show(FIRST)
        vote(others[-1], "a", 0)
    assert is_open(server, in_use)
    assert [each for each in others if is_open(server, each)] == others[1 - classes.MOST_CLASSES :]


def test_an_idle_class_with_tallies_outlasts_those_without():
    server = Classes()
    voted = server.open()
    voted.show(FIRST)
    vote(voted, "a", 0)
    for _ in range(2 * classes.MOST_CLASSES):
        server.open()
    assert is_open(server, voted)


def test_a_server_full_of_classes_in_use_refuses_only_while_they_are():
    now = 0
    server = Classes(lambda: now)
    for _ in range(classes.MOST_CLASSES):
        server.note_shown(server.open())
    with pytest.raises(Refused, match="in use"):
        server.open()
    now += 60 * classes.MINUTES_IN_USE + 1
    assert server.open().polls == []
