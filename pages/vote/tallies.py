"""A class's tallies as CSV."""

import csv
import io

from pages.vote.classes import VotingClass

COLUMNS = ("card", "title", "question", "round", "answer", "votes", "voters", "right")


def tallies_csv(voting: VotingClass) -> bytes:
    """A row for each answer of each round that got a vote. `right` is empty until the card has shown its answer."""
    from jdcore.files.writers import spreadsheet_text  # slow to import, and the server should listen before that

    table = io.StringIO()
    writer = csv.writer(table)
    writer.writerow(COLUMNS)
    rights = {poll.question: poll.right for poll in voting.polls if poll.right is not None}
    for poll in voting.polls:
        if not poll.votes:
            continue
        card, title, text, answers = poll.question
        about = [spreadsheet_text(words) for words in (card, title, text)]
        for index, (answer, votes) in enumerate(zip(answers, poll.counts(), strict=True)):
            right = "" if poll.question not in rights else "yes" if index == rights[poll.question] else "no"
            writer.writerow([*about, poll.round, spreadsheet_text(answer), votes, len(poll.votes), right])
    return table.getvalue().encode("utf-8-sig")  # the mark tells Excel that it is UTF-8
