"""Work is shared out whole, whichever process is the quicker."""

import multiprocessing
import os
import time
from itertools import islice

import pytest

from ifcconncheck.dealing import PIECES, Hand, share_taken
from ifcconncheck.processes import WorkerLostError
from ifcconncheck.workers import Workers


def taken(pieces):
    return [item for _, some in pieces for item in some]


def test_a_quick_hand_takes_what_a_slow_one_has_not_reached():
    takers, items = [0] * PIECES, range(4 * PIECES)
    slow = taken(islice(Hand(1, 2, takers).pieces(items), 3))
    assert slow == list(range(2 * PIECES, 2 * PIECES + 12)) and share_taken(takers) == 3 / PIECES
    assert sorted(slow + taken(Hand(0, 2, takers).pieces(items))) == list(items)
    assert share_taken(takers) == 1


def test_a_hand_that_starts_again_does_its_own_pieces_again():
    takers, items = [0] * PIECES, range(PIECES)
    lost = taken(islice(Hand(1, 3, takers).pieces(items), 5))
    rest = taken(Hand(0, 3, takers).pieces(items))
    assert taken(Hand(1, 3, takers).pieces(items)) == lost and len(rest) == PIECES - 5


@pytest.fixture
def free_workers(monkeypatch):
    for cost in ("FORK_COST", "SPAWN_COST", "SPAWN_COST_AN_ITEM"):
        monkeypatch.setattr(f"ifcconncheck.workers.{cost}", 1e-12)


@pytest.mark.usefixtures("free_workers")
@pytest.mark.parametrize("jobs", [1, 2, 5])
@pytest.mark.parametrize("count", [0, 1, 700])
def test_results_come_in_order(jobs, count):
    assert Workers(jobs).map(str, range(count), "Counting") == [str(n) for n in range(count)]


def slow_process_id(item):
    time.sleep(0.02)
    return os.getpid()


def test_workers_are_started_only_for_work_that_is_worth_their_cost(monkeypatch):
    monkeypatch.setattr("ifcconncheck.workers.FORK_COST", 100)
    monkeypatch.setattr("ifcconncheck.workers.SPAWN_COST", 100)
    assert set(Workers(2).map(slow_process_id, range(10), "Waiting")) == {os.getpid()}


@pytest.mark.usefixtures("free_workers")
def test_the_caller_works_beside_its_workers():
    worked_in = set(Workers(2).map(slow_process_id, range(60), "Waiting"))
    assert len(worked_in) == 2 and os.getpid() in worked_in


@pytest.mark.usefixtures("free_workers")
@pytest.mark.parametrize("jobs", [1, 2])
def test_progress_runs_to_the_end(jobs):
    shown = []
    Workers(jobs, progress=lambda stage, done: shown.append(done)).map(str, range(1000), "Counting")
    assert shown == sorted(shown) and shown[0] < 0.01 and shown[-1] == 1


def process_id(task, shift):
    return os.getpid()


@pytest.mark.parametrize("isolate", [False, True])
def test_one_job_leaves_the_caller_s_process_only_when_it_is_to_be_isolated(isolate):
    (worked_in,) = Workers(isolate=isolate).start(process_id, None, 1, "Reading").results()
    assert (worked_in != os.getpid()) == isolate


def read(task, shift):
    """Of the entities 1 to 300, those named in `task` bring it down. Entity 999 is met while it prepares."""

    def meshed(entity):
        if entity not in shift.barred:
            shift.announce(entity)
            if task.get(entity) == "stalled":
                time.sleep(100)
            elif task.get(entity) == "crashed":
                os._exit(1)
            shift.announce(0)
        return shift.barred.get(entity, "read")

    if task.get("parse") == "refused":
        raise ValueError("damaged")
    if task.get("parse") == "crashed":
        os._exit(1)
    parsed_in = os.getpid(), meshed(999)
    shift.divide()
    time.sleep(0.05)  # so that every hand gets some
    return parsed_in[0], {n: meshed(n) for _, some in shift.hand.pieces(range(1, 301)) for n in some}


def shares(faults):
    return Workers(3, patience=0.5).start(read, faults, 3, "Reading").results()


def test_workers_that_can_be_forked_share_one_parse():
    parses = {parsed_in for parsed_in, _ in shares({})}
    assert len(parses) == (1 if multiprocessing.get_start_method() == "fork" else 3)


@pytest.mark.parametrize("fault", ["crashed", "stalled"])
@pytest.mark.parametrize("entities", [[2], [101, 300], [2, 150, 202], [999]])
def test_an_entity_that_brings_any_worker_down_costs_only_itself(fault, entities):
    faults = dict.fromkeys(entities, fault)
    merged = {entity: outcome for _, own in shares(faults) for entity, outcome in own.items()}
    assert merged == {entity: faults.get(entity, "read") for entity in range(1, 301)}


@pytest.mark.parametrize(("parse", "error"), [("refused", ValueError), ("crashed", WorkerLostError)])
def test_a_fault_in_the_parse_is_told_as_what_it_was(parse, error):
    with pytest.raises(error):
        shares({"parse": parse})
