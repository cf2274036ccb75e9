"""Many documents: in this process, in a pool of them, or on a Dask cluster."""

import multiprocessing
import os
import sys
import threading
from collections.abc import Iterable, Iterator, Sequence
from concurrent.futures import FIRST_COMPLETED, Executor, Future, ProcessPoolExecutor, wait
from contextlib import ExitStack, contextmanager
from dataclasses import dataclass

from rich.console import Console
from rich.progress import MofNCompleteColumn, Progress

from ..readers.sources import Source
from ..views.record import Record
from .console import ERROR, report
from .work import Event, Message, Settings, all_events, events

_WAITING = 64  # Finished documents that may wait for an earlier one to be printed.

Result = tuple[Source, Iterable[Event]]


@dataclass
class Run:
    """Analyses documents, reports their messages, and remembers which failed."""

    settings: Settings
    jobs: int = 1
    scheduler: str | None = None
    failures: int = 0

    def documents(
        self, sources: Sequence[Source], printing: bool = True
    ) -> Iterator[tuple[Source, Iterator[Record]]]:
        """Results that are printed come in the order given; others as soon as they are ready."""
        # A bar would garble results on the same screen.
        visible = (
            sys.stderr.isatty() and len(sources) > 1 and not (printing and sys.stdout.isatty())
        )
        columns = *Progress.get_default_columns(), MofNCompleteColumn()
        with ExitStack() as stack:
            bar = Progress(
                *columns, console=Console(stderr=True), disable=not visible, redirect_stdout=False
            )
            if self.scheduler or self.jobs > 1:
                executor, width = stack.enter_context(
                    _cluster(self.scheduler) if self.scheduler else _pool(self.jobs)
                )
                results = _spread(executor, width, sources, self.settings, printing)
            else:
                results = ((source, events(source, self.settings)) for source in sources)
            if visible:
                results = iter(
                    stack.enter_context(bar).track(results, len(sources), description="Analysing")
                )
            for source, found in results:
                yield source, self._records(found)

    def fail(self, message: str) -> None:
        report(message)
        self.failures += 1

    def _records(self, found: Iterable[Event]) -> Iterator[Record]:
        for event in found:
            if not isinstance(event, Message):
                yield event
            elif event.fatal:
                self.fail(event.text)
            else:
                report(event.text)


def _spread(
    executor: Executor, width: int, sources: Sequence[Source], settings: Settings, ordered: bool
) -> Iterator[Result]:
    """Keep the workers busy, but hold only a few documents at a time."""
    pending: dict[Future, Source] = {}
    # Where the order is free the largest go first, so that none is left running alone at the end.
    queue = list(reversed(sources)) if ordered else sorted(sources, key=lambda s: s.size)
    while queue or pending:
        running = [future for future in pending if not future.done()]
        while queue and len(running) < 2 * width and len(pending) < 2 * width + _WAITING:
            source = queue.pop()
            try:
                # Workers get the bytes, since a cluster's machines may not have the files.
                future = executor.submit(all_events, source.loaded(), settings)
            except RuntimeError as error:
                future = Future()
                future.set_exception(error)
            pending[future] = source
            running.append(future)
        wait(running, return_when=FIRST_COMPLETED)
        for future in list(pending):
            if future.done():
                source = pending.pop(future)
                failure = "cancelled" if future.cancelled() else future.exception()
                yield (
                    source,
                    [Message(f"{source.name}: a worker failed: {failure!r}", True)]
                    if failure
                    else future.result(),
                )
            elif ordered:
                break


@contextmanager
def _pool(jobs: int) -> Iterator[tuple[Executor, int]]:
    # Forking spares each worker the import of spaCy, but is safe only on Linux.
    context = multiprocessing.get_context("fork" if sys.platform == "linux" else "spawn")
    pool = ProcessPoolExecutor(jobs, context, initializer=_die_with_parent)
    pool.submit(int).result()  # Fork now, before the progress bar starts a thread.
    try:
        yield pool, jobs
    finally:
        pool.shutdown(wait=False, cancel_futures=True)


def _die_with_parent() -> None:
    def watch() -> None:
        if parent := multiprocessing.parent_process():
            parent.join()
            os._exit(ERROR)

    threading.Thread(target=watch, daemon=True).start()


@contextmanager
def _cluster(address: str) -> Iterator[tuple[Executor, int]]:
    try:
        from distributed import Client

        client = Client(address, timeout=10)
    except ImportError:
        report("--scheduler needs Dask: install spacy-coord with its extra [distributed]")
        raise SystemExit(ERROR) from None
    except (OSError, ValueError) as error:
        report(f"{address}: no Dask scheduler answers: {error}")
        raise SystemExit(ERROR) from None
    with client:
        yield client.get_executor(pure=False), max(sum(client.nthreads().values()), 2)
