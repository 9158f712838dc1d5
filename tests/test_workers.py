"""Work is shared out whole, whichever process is the quicker."""

import os
from itertools import islice

import pytest

from ifcconncheck.dealing import PIECES, Hand, share_taken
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


@pytest.mark.parametrize("jobs", [1, 2, 5])
@pytest.mark.parametrize("count", [0, 1, 700])
def test_results_come_in_order(jobs, count):
    assert Workers(jobs).map(str, range(count), "Counting", 1) == [str(n) for n in range(count)]


def test_progress_runs_to_the_end():
    shown = []
    Workers(progress=lambda stage, done: shown.append(done)).map(str, range(1000), "Counting", 1)
    assert shown == sorted(shown) and shown[0] < 0.01 and shown[-1] == 1


def process_id(task, hand, barred, announce):
    return os.getpid()


@pytest.mark.parametrize("isolate", [False, True])
def test_one_job_leaves_the_caller_s_process_only_when_it_is_to_be_isolated(isolate):
    (worked_in,) = Workers(isolate=isolate).start(process_id, None, 1, "Reading").results()
    assert (worked_in != os.getpid()) == isolate
