"""A piece of work, and what can come of it."""

import traceback
from collections.abc import Callable, Hashable, Sequence
from contextlib import suppress
from typing import Any, Generic, NamedTuple, TypeAlias, TypeVar

from jdcore.algorithms import plugins

T = TypeVar("T")
T_co = TypeVar("T_co", covariant=True)

_must_stop: Callable[[], bool] | None = None


class Job(NamedTuple, Generic[T_co]):
    """A module-level function and its arguments. It must not return None."""

    function: Callable[..., T_co]
    args: tuple[object, ...]
    name: Hashable = None
    """Stands for the arguments where they are not hashable. Put the visitor in it for private data."""
    light: bool = False
    """It is so quick that handing it to a worker would only delay it. pages/common/cost.py has the rule."""
    needs: tuple["Job[Any]", ...] = ()
    """Jobs whose results follow `args` as further arguments. They have no needs of their own."""

    @property
    def key(self) -> Hashable:
        if self.name is None:
            return self.function, self.args
        return self.function, self.name


class Failure(NamedTuple):
    """Stands in for the result of a job that raised."""

    message: str
    lasting: bool = True
    """Whether the same job would fail again. Only such a failure is cached."""

    @staticmethod
    def mishap(cause: str) -> "Failure":
        return Failure(f"The computation stopped unexpectedly ({cause}). Reload the page to try again.", lasting=False)


JobResult: TypeAlias = T | Failure | None
"""What a job returned, or why it could not, or None while it has not finished."""


class _Abandoned(BaseException):
    """Like KeyboardInterrupt, it passes through code that catches its own errors."""


def stop_when(condition: Callable[[], bool]) -> None:
    """In a worker process: how a checkpoint learns that nobody waits for the job any more."""
    global _must_stop
    _must_stop = condition


def checkpoint(*_: object) -> None:
    """Long jobs call this often, so that they can be abandoned. Outside a worker it does nothing."""
    if _must_stop and _must_stop():
        raise _Abandoned


def is_mishap(result: object) -> bool:
    return isinstance(result, Failure) and not result.lasting


def attempt(job: Job[object], known: Sequence[object]) -> dict[int, object]:
    """Run the job here and now, after those of its needs whose `known` result is None.

    Returns the new results by their place in `(*job.needs, job)`. What was abandoned has none.
    """
    new: dict[int, object] = {}
    with suppress(_Abandoned):
        for place, need in enumerate(job.needs):
            if known[place] is None:
                new[place] = call(need.function, need.args)
        needed = [new.get(place, result) for place, result in enumerate(known)]
        mishap = next(filter(is_mishap, needed), None)  # it is not cached, so nothing that rests on it may be
        new[len(needed)] = mishap or call(job.function, (*job.args, *needed))
    return new


def call(function: Callable[..., T], args: tuple[object, ...]) -> T | Failure:
    """An error becomes a result. Abandonment does not, so that it ends the whole job."""
    try:
        return function(*args)
    except (Exception, SystemExit) as error:
        return _failure(error)


def _failure(error: BaseException) -> Failure:
    if in_plugin := plugins.one_line(error):
        return Failure(in_plugin)
    if isinstance(error, ValueError):
        return Failure(str(error))
    traceback.print_exception(error)
    return Failure.mishap(type(error).__name__)
