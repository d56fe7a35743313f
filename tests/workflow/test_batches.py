"""Which experiments share a job."""

import graphlib

import pytest
import yaml

from seisquiet.workflow import catalogue
from seisquiet.workflow.dependencies import Dependencies
from seisquiet.workflow.schema import Paper
from seisquiet.workflow.store import Results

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
    needs = Dependencies({})
    paper = Paper.model_validate(yaml.safe_load(PAPER) | {"datasets": needs.datasets})
    needs.papers["chain"] = paper
    monkeypatch.setattr(catalogue, "paper", needs.papers.get)
    alone = [[name] for name in ("unread", "lengthy", "large", "clocked", "last")]
    assert needs.experiment_batches("chain") == [["first", "beside", "after"], *alone]


@pytest.mark.parametrize("paper", catalogue.paper_names())
def test_each_experiment_is_in_one_job_and_the_jobs_have_an_order(paper):
    needs = Dependencies({})
    batches = needs.experiment_batches(paper)
    names = [name for batch in batches for name in batch]
    assert sorted(names) == sorted(needs.papers[paper].experiments)
    maker = {str(file): batch[0] for batch in batches for file in Results(paper).files(batch)}
    waits = {
        batch[0]: {maker[file] for file in needs.experiment(paper, *batch).files if file in maker}
        for batch in batches
    }
    assert set(graphlib.TopologicalSorter(waits).static_order()) == set(waits)
