"""Which experiments share a job."""

import graphlib

import pytest
import yaml

from seisquiet.workflow import batches, catalogue, jobs
from seisquiet.workflow.results import own_files
from seisquiet.workflow.schema import Paper

# If the first and the last shared a job, it and the timed one would wait for each other.
PAPER = """
title: A chain
citation: Made up for this test.
experiments:
  first: {data: shot, method: kl}
  beside: {data: shot, method: opt}
  unread: {data: shot, method: opt}
  lengthy: {data: shot, method: opt, slow: true}
  large: {data: shot, method: opt, megabytes: 5000}
  after: {function: a.b, inputs: {x: first.result}}
  clocked: {function: a.b, inputs: {x: first.result}, timed: true}
  last: {function: a.b, inputs: {x: clocked.result}}
figures:
  1: {caption: All., panels: [beside.result, lengthy.result, large.result, after.x, last.x]}
"""


def test_only_small_experiments_that_wait_for_no_other_job_are_batched(monkeypatch):
    paper = Paper.model_validate(yaml.safe_load(PAPER) | {"datasets": catalogue.datasets()})
    monkeypatch.setattr(catalogue, "paper", lambda _: paper)
    alone = [[name] for name in ("unread", "lengthy", "large", "clocked", "last")]
    assert batches.of_experiments("chain") == [["first", "beside", "after"], *alone]


@pytest.mark.parametrize("paper", catalogue.paper_names())
def test_each_experiment_is_in_one_job_and_the_jobs_have_an_order(paper):
    found = batches.of_experiments(paper)
    names = [name for batch in found for name in batch]
    assert sorted(names) == sorted(catalogue.paper(paper).experiments)
    maker = {str(f): batch[0] for batch in found for name in batch for f in own_files(paper, name)}
    waits = {
        batch[0]: {maker[f] for f in jobs.experiment.given(paper, *batch).results() if f in maker}
        for batch in found
    }
    assert set(graphlib.TopologicalSorter(waits).static_order()) == set(waits)
