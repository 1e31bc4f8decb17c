"""Runs a command with a time limit, and leaves none of its processes behind.

    status = pgrp_job.run(["make", "check"], timeout=60)
    status = await pgrp_job.run_async(["make", "check"], timeout=60)

The status is as in subprocess: negative for a signal. Whatever is left when the command
exits, or after the time limit, ^C or a cancellation, gets SIGTERM, `grace` seconds to
exit, and SIGKILL.
The job is a background group, so it cannot read from the terminal.
"""

from __future__ import annotations

import asyncio
import ctypes
import errno
import itertools
import os
import selectors
import signal
import time
from collections.abc import Callable, Iterator, Sequence
from contextlib import contextmanager
from ctypes import c_int, c_ssize_t, c_uint, c_void_p
from pathlib import Path

_pgrp = ctypes.CDLL(str(Path(__file__).with_name("libpgrp.so")), use_errno=True)
_pgrp.pgrp_job_spawn.argtypes = [c_void_p, c_void_p, c_void_p, c_void_p, c_uint]
_pgrp.pgrp_job_spawn.restype = c_void_p
_pgrp.pgrp_job_descriptor.argtypes = [c_void_p]
_pgrp.pgrp_job_descriptor.restype = c_ssize_t
_pgrp.pgrp_job_wait.argtypes = [c_void_p, c_int, c_void_p]
_pgrp.pgrp_job_ask_to_end.argtypes = [c_void_p, c_int]
_pgrp.pgrp_job_processes.argtypes = [c_void_p, c_void_p, c_int]
_pgrp.pgrp_job_is_running.argtypes = [c_void_p]
_pgrp.pgrp_job_end.argtypes = [c_void_p, c_int]
_pgrp.pgrp_job_free.argtypes = [c_void_p]
_pgrp.pgrp_job_free.restype = None

_LONGEST_PAUSE = 0.05


def _checked(result: int | None, name: str | None = None) -> int:
    if result is None or result == -1:
        code = ctypes.get_errno()
        raise OSError(code, os.strerror(code), name)
    return result


@contextmanager
def _started(command: Sequence[str]) -> Iterator[int]:
    """Gives a job, and afterwards kills whatever is left of it."""
    words = [os.fsencode(word) for word in command]
    if isinstance(command, str) or not words or any(b"\0" in word for word in words):
        raise ValueError("a command is a list of one or more words, with no null byte")
    arguments = ((ctypes.c_char_p * (len(words) + 1))(*words), None, None, None, 0)
    spawned: list[int | None] = []
    try:
        # With a plain assignment, ^C could come after the call and before the store.
        spawned.extend(itertools.starmap(_pgrp.pgrp_job_spawn, [arguments]))
        yield _checked(spawned[0], command[0])
    finally:
        if spawned and spawned[0]:
            try:
                _checked(_pgrp.pgrp_job_end(spawned[0], 0))
            finally:
                _pgrp.pgrp_job_free(spawned[0])


def _status(job: int) -> int | None:
    """Gives None while the leader runs."""
    status = c_int()
    result = _pgrp.pgrp_job_wait(job, 0, ctypes.byref(status))
    if result == -1 and ctypes.get_errno() == errno.ETIMEDOUT:
        return None
    _checked(result)
    return os.waitstatus_to_exitcode(status.value)


def _status_in_time(job: int) -> int:
    status = _status(job)
    if status is None:
        raise TimeoutError("the command ran out of time")
    return status


def _is_over(job: int) -> bool:
    left: int = _pgrp.pgrp_job_processes(job, None, 0)
    if left == -1 and ctypes.get_errno() == errno.ENOTSUP:
        left = _pgrp.pgrp_job_is_running(job)
    return left == 0


def _pauses_until(is_done: Callable[[], bool], limit: float | None) -> Iterator[float]:
    """Gives the times to sleep, until it is done or the limit has passed."""
    started, pause = time.monotonic(), 0.001
    while not is_done() and (limit is None or time.monotonic() - started < limit):
        yield pause
        pause = min(2 * pause, _LONGEST_PAUSE)


def _pauses_of_the_grace(job: int, grace: float) -> Iterator[float]:
    """The descriptor tells only of the leader, so the rest are looked for on a timer."""
    # pgrp_job_end reports whatever could not be signalled.
    _pgrp.pgrp_job_ask_to_end(job, signal.SIGTERM)
    return _pauses_until(lambda: _is_over(job), grace)


def _await_the_leader(job: int, limit: float | None) -> None:
    descriptor = _pgrp.pgrp_job_descriptor(job)
    if descriptor == -1:  # as before Linux 5.3
        for pause in _pauses_until(lambda: _status(job) is not None, limit):
            time.sleep(pause)
        return
    with selectors.DefaultSelector() as selector:
        selector.register(descriptor, selectors.EVENT_READ)
        selector.select(limit)


async def _await_the_leader_async(job: int, limit: float | None) -> None:
    descriptor = _pgrp.pgrp_job_descriptor(job)
    if descriptor == -1:
        for pause in _pauses_until(lambda: _status(job) is not None, limit):
            await asyncio.sleep(pause)
        return
    loop = asyncio.get_running_loop()
    exited: asyncio.Future[None] = loop.create_future()
    loop.add_reader(
        descriptor, lambda: None if exited.done() else exited.set_result(None)
    )
    try:
        await asyncio.wait([exited], timeout=limit)
    finally:
        loop.remove_reader(descriptor)


def run(command: Sequence[str], timeout: float | None = None, grace: float = 2) -> int:
    """Runs the command and returns its status, or raises TimeoutError."""
    with _started(command) as job:
        try:
            _await_the_leader(job, timeout)
            return _status_in_time(job)
        finally:
            for pause in _pauses_of_the_grace(job, grace):
                time.sleep(pause)


async def run_async(
    command: Sequence[str], timeout: float | None = None, grace: float = 2
) -> int:
    """Does what run does, under asyncio. It starts no thread."""
    with _started(command) as job:
        try:
            await _await_the_leader_async(job, timeout)
            return _status_in_time(job)
        finally:
            for pause in _pauses_of_the_grace(job, grace):
                await asyncio.sleep(pause)
