"""The classes that are voting, their tallies and their limits.

Everything lives in memory and holds no names. Only the server's event loop calls this code, so it needs no lock.
"""

import math
import secrets
import time
from collections.abc import Callable
from dataclasses import dataclass, field
from typing import NamedTuple

MOST_CLASSES = 50
MOST_VOTERS = 500  # in one class
MOST_POLLS = 100  # in one class
MOST_ANSWERS = 12
MOST_CHARACTERS = 4000  # of a question, with its title and answers
HOURS_KEPT = 3  # after the lecturer's last step
MINUTES_IN_USE = 2  # after a screen last showed the class; a tab in the background asks only once a minute
_CODE_LETTERS = "BCDFGHJKLMNPQRSTVWXZ"  # no vowels, so a code spells no word and has no O or I to misread
_CODE_LENGTH = 4


class Refused(Exception):
    """A request that the rules of the vote do not allow. Its text is for the person who made it."""


class NoSuchClass(Refused):
    """The code is mistyped, or its class has ended."""


class NotTheLecturer(Refused):
    """The key is not the one that the class was opened with."""


class Question(NamedTuple):
    """A card's question. Two that differ in anything are counted apart, so an edited card starts afresh."""

    card: str
    title: str
    text: str
    answers: tuple[str, ...]


@dataclass
class Poll:
    """One round of voting on one question."""

    number: int
    question: Question
    round: int
    votes: dict[int, int] = field(default_factory=dict)
    """The answer that each voter chose, by the voter's seat."""
    revealed: bool = False
    right: int | None = None
    """The right answer, once the card has shown it."""

    def counts(self) -> list[int]:
        chosen = list(self.votes.values())
        return [chosen.count(answer) for answer in range(len(self.question.answers))]


@dataclass
class VotingClass:
    """One lecturer and their phones. The code is public; the key stays in the lecturer's browser."""

    code: str
    key: str
    last_step: float
    last_shown: float = -math.inf
    """When a projector or a phone last asked what to show."""
    polls: list[Poll] = field(default_factory=list)
    current: Poll | None = None
    _seats: dict[str, int] = field(default_factory=dict)

    def show(self, question: Question | None, right: int | None = None) -> None:
        """Put a question on the phones, or none. One that was asked before comes back with its votes.

        `right` says that the card has shown its answer. That settles every round, if anybody has voted.
        """
        self.current = None  # also if the question is refused: the phones must not keep the last one
        if question is None:
            return
        _check(question, right)
        rounds = [poll for poll in self.polls if poll.question == question] or [self._new_poll(question, round=1)]
        self.current = rounds[-1]
        if right is not None and any(poll.votes or poll.revealed for poll in rounds):
            for poll in rounds:
                poll.revealed, poll.right = True, right

    def reveal(self) -> None:
        if self.current:
            self.current.revealed = True

    def ask_again(self) -> None:
        """Start another round on the revealed question. The earlier round stays in the tallies."""
        if self.current and self.current.revealed:
            self.current = self._new_poll(self.current.question, self.current.round + 1)

    def vote(self, voter: str, poll_number: int, answer: int) -> None:
        """Count this browser's vote, in place of its earlier one."""
        poll = self.current
        if poll is None or poll.number != poll_number:
            raise Refused("The class had moved on, so that vote was not counted.")
        if not 0 <= answer < len(poll.question.answers):
            raise ValueError("The question has no such answer.")
        if self.choice_of(voter) == answer:  # a phone sends its vote again if the reply was lost
            return
        if poll.revealed:
            raise Refused("The vote had closed, so that choice was not counted.")
        if voter not in self._seats and len(self._seats) >= MOST_VOTERS:
            raise Refused(f"This class is full: it takes {MOST_VOTERS} voters.")
        poll.votes[self._seats.setdefault(voter, len(self._seats))] = answer

    def choice_of(self, voter: str) -> int | None:
        """This browser's answer to the current question."""
        if self.current is None or voter not in self._seats:
            return None
        return self.current.votes.get(self._seats[voter])

    def _new_poll(self, question: Question, round: int) -> Poll:
        number = self.polls[-1].number + 1 if self.polls else 1
        # Cards that were only passed through do not use up the limit.
        self.polls = [poll for poll in self.polls if poll.votes]
        if len(self.polls) >= MOST_POLLS:
            raise Refused(f"A class takes {MOST_POLLS} questions. Download the tallies, end this vote and ask again.")
        self.polls.append(Poll(number, question, round))
        return self.polls[-1]


class Classes:
    """All the classes of one server, by their codes."""

    def __init__(self, clock: Callable[[], float] = time.time) -> None:
        self._clock = clock  # not the monotonic one, which stands still while a laptop sleeps
        self._classes: dict[str, VotingClass] = {}

    def open(self) -> VotingClass:
        self._classes = {code: each for code, each in self._classes.items() if not self._has_expired(each)}
        if len(self._classes) >= MOST_CLASSES:
            self._make_room()
        code = _random_code()
        while code in self._classes:
            code = _random_code()
        self._classes[code] = VotingClass(code, secrets.token_urlsafe(24), self._clock())
        return self._classes[code]

    def find(self, code: str) -> VotingClass:
        """The class with this code, in capitals or not."""
        found = self._classes.get(code.strip().upper())
        if found is None or self._has_expired(found):
            raise NoSuchClass("No class has this code. It is mistyped, or its vote has ended.")
        return found

    def of_lecturer(self, code: str, key: str) -> VotingClass:
        found = self.find(code)
        if not secrets.compare_digest(key.encode(), found.key.encode()):
            raise NotTheLecturer("Only the browser that asked the class can do this.")
        return found

    def keep(self, voting: VotingClass) -> None:
        """The lecturer has taken a step, so the code's hours start again."""
        voting.last_step = self._clock()

    def note_shown(self, voting: VotingClass) -> None:
        """A screen is showing the class, so it is in use."""
        voting.last_shown = self._clock()

    def end(self, voting: VotingClass) -> None:
        del self._classes[voting.code]

    def _has_expired(self, voting: VotingClass) -> bool:
        return self._clock() - voting.last_step > HOURS_KEPT * 3600

    def _make_room(self) -> None:
        """A class in use stays. Of the idle ones, those with no tallies to lose go first, and then the oldest."""
        idle = [each for each in self._classes.values() if self._clock() - each.last_shown > MINUTES_IN_USE * 60]
        if not idle:
            raise Refused(f"This server already has {MOST_CLASSES} classes in use. Try again in a few minutes.")
        self.end(min(idle, key=lambda each: (any(poll.votes for poll in each.polls), each.last_step)))


def _random_code() -> str:
    return "".join(secrets.choice(_CODE_LETTERS) for _ in range(_CODE_LENGTH))


def _check(question: Question, right: int | None) -> None:
    if not 1 <= len(question.answers) <= MOST_ANSWERS:
        raise Refused(f"A vote takes up to {MOST_ANSWERS} answers, and this card has {len(question.answers)}.")
    if sum(map(len, (question.card, question.title, question.text, *question.answers))) > MOST_CHARACTERS:
        raise Refused(f"This question is too long for a vote: keep it and its answers to {MOST_CHARACTERS} characters.")
    if right is not None and not 0 <= right < len(question.answers):
        raise ValueError("The right answer must be one of the answers.")
