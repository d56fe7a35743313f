"""Threads for work that must be done in order."""

from collections.abc import Callable, Iterable, Iterator, Sequence
from typing import TypeVar

from ..jit import in_parallel

Item = TypeVar("Item")


def pipeline(stages: Sequence[Callable[[Item], None]], items: Iterable[Item]) -> Iterator[Item]:
    """Yield each item once every stage has worked on it, in turn.

    Each stage sees the items in order, while the other stages work on other items. So the result
    does not depend on the number of threads, and no thread ever spins or outlives a ``yield``.
    """
    waiting = iter(items)
    belt: list[Item | None] = [None] * len(stages)
    while True:
        belt = [next(waiting, None), *belt[:-1]]
        work = [(stage, item) for stage, item in zip(stages, belt, strict=True) if item is not None]
        if not work:
            return
        in_parallel(lambda pair: pair[0](pair[1]), work)
        if belt[-1] is not None:
            yield belt[-1]
