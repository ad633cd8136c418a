"""Work and its results as bytes. Everything is copied, but for the clock that a run shares."""

import copyreg
import io
import pickle
from functools import partial
from typing import Any

from optim.catalogue.effort import Clock


def packed(value: object, clocks: list[Clock]) -> bytes:
    """Each clock in the value is added to ``clocks``, and stands by its place there."""

    def reduced(part: Clock) -> tuple[Any, ...]:
        if not any(part is clock for clock in clocks):
            clocks.append(part)
        return _clock, ([part is clock for clock in clocks].index(True), part.left, part.expired)

    packer = pickle.Pickler(file := io.BytesIO(), pickle.HIGHEST_PROTOCOL)
    packer.dispatch_table = {**copyreg.dispatch_table, Clock: reduced}
    packer.dump(value)
    return file.getvalue()


def unpacked(data: bytes, clocks: list[Clock]) -> Any:
    """A clock that ``clocks`` has is itself again, and learns whether its copy has expired."""

    class Unpacker(pickle.Unpickler):
        def find_class(self, module: str, name: str) -> Any:
            found = super().find_class(module, name)
            return partial(_clock, clocks) if found is _clock else found

    return Unpacker(io.BytesIO(data)).load()


def _clock(clocks: list[Clock], place: int, left: float, expired: bool) -> Clock:
    if place == len(clocks):
        clocks.append(Clock(left))
    clocks[place].expired |= expired
    return clocks[place]


def done(work: bytes, seconds_left: list[float]) -> bytes:
    """Do packed work. The answer holds its clocks and its result; it is empty if the work fails.

    A clock travels as the time that it has left, since another machine counts from another start.
    """
    clocks = [Clock(seconds) for seconds in seconds_left]
    try:
        function, arguments = unpacked(work, clocks)
        result = function(*arguments)
        return packed((list(clocks), result), clocks)
    except Exception:
        return b""
