import math

import numpy as np

from jdcore.evaluation.scores import Scores
from jdcore.trials import Trial
from jdcore.wording import percent


def trial(pi, status):
    return Trial("cjdi", np.array(pi), np.zeros(len(pi)), status, "")


def test_a_batch_counts_every_run_and_a_failed_one_is_never_solved():
    scores = Scores.of(
        [
            trial([0.3, 1e-12, 1e-30], "converged"),
            trial([0.3, 0.1, 0.1], "max_sweeps"),
            trial([0.3, 1e-20], "failed"),
        ]
    )
    assert (scores.runs, scores.solved_count, scores.failed_count) == (3, 1, 1)
    assert (scores.median_pi, scores.median_sweeps, scores.median_sweeps_when_solved) == (1e-20, math.inf, 1)


def test_a_share_never_rounds_to_all_or_none():
    shown = [percent(share).replace("\N{NO-BREAK SPACE}", " ") for share in (0, 1e-5, 0.0025, 0.123, 0.999, 1)]
    assert shown == ["0 %", "under 0.1 %", "0.25 %", "12 %", "over 99 %", "100 %"]
