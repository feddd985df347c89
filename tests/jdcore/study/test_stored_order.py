"""A stored study means the same, however today's table orders the algorithms."""

import pytest

from jdcore.algorithms import TABLE
from jdcore.study import runner
from jdcore.study.archive import SHIPPED, from_archive, to_archive
from jdcore.study.csv_format import csv_files, open_results
from jdcore.study.plan import Setup, make_plan


@pytest.fixture
def reverse_table():
    rows = dict(TABLE)

    def arrange(names):
        TABLE.clear()
        TABLE.update({name: rows[name] for name in names})

    yield lambda: arrange(reversed(rows))
    arrange(rows)


def pis(results):
    plan = results.plan
    return {
        (setup, name): results.runs(setup, name)["pi"].tolist() for setup in plan.setups() for name in plan.algorithms
    }


def test_the_shipped_study_credits_each_algorithm_with_its_own_runs(reverse_table):
    setup = Setup(5, "reference")
    before = from_archive(SHIPPED.read_bytes())
    reverse_table()
    after = from_archive(SHIPPED.read_bytes())
    assert after.plan.algorithms == before.plan.algorithms[::-1]
    assert after.scores(setup, "acdc").solved_count == 181
    assert pis(after) == pis(before)
    assert (after.curves(setup, "acdc") == before.curves(setup, "acdc")).all()


def test_a_csv_is_read_by_its_own_names(small, reverse_table):
    table = dict(csv_files(small))["results.csv"].encode()
    reverse_table()
    assert pis(open_results(table)) == pis(small)


def test_scenarios_sizes_and_levels_are_read_in_the_headers_order_too(small):
    fields = ("algorithms", "scenarios", "sizes", "runs", "levels")
    backwards = small.plan._replace(**{name: getattr(small.plan, name)[::-1] for name in fields})
    again = from_archive(to_archive(small.arranged(backwards)))
    assert dict(csv_files(again)) == dict(csv_files(small))


def test_a_stopped_study_resumes_under_another_order(small, tmp_path, reverse_table, monkeypatch):
    def stop_halfway(done, total):
        if done > total / 2:
            raise KeyboardInterrupt

    monkeypatch.setattr(runner, "report", lambda results: "")
    with pytest.raises(KeyboardInterrupt):
        runner.run_study(small.plan, tmp_path, on_progress=stop_halfway)
    reverse_table()
    assert pis(runner.run_study(make_plan(*small.plan), tmp_path)) == pis(small)
