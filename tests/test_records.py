"""A record behaves as a frozen dataclass does."""

import pickle
from dataclasses import field, replace

from ifcconncheck.records import record


@record(slots=True)
class Plate:
    thickness: float
    holes: tuple = field(default=(), hash=False)
    note: str = field(default="", compare=False, repr=False)


@record
class Pack:
    thickness: float
    holes: tuple = ()


@record(eq=False)
class Piece:
    thickness: float


def test_records_are_equal_by_their_compared_fields():
    assert len({Plate(10), Plate(10.0, note="spare"), Plate(12), Plate(10, (22,))}) == 3
    assert hash(Plate(10)) == hash(Plate(10, (22,)))
    assert Plate(10) != Pack(10)


def test_one_without_eq_is_equal_only_to_itself():
    piece = Piece(10)
    assert len({piece, piece, Piece(10)}) == 2


def test_a_record_is_shown_copied_and_sent_to_a_worker():
    plate = replace(Plate(10, note="spare"), holes=(22,))
    assert repr(plate) == "Plate(thickness=10, holes=(22,))"
    assert pickle.loads(pickle.dumps(plate)).note == "spare"


def test_what_a_record_has_cached_is_not_sent_with_it():
    pack = Pack(10)
    vars(pack)["measured"] = {lambda: "no lambda pickles": 1}
    assert vars(pickle.loads(pickle.dumps(pack))) == {"thickness": 10, "holes": ()}
