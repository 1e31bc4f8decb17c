"""Runs a command with a time limit, and leaves none of its processes behind.

    status = pgrp_job.run(["make", "check"], timeout=60)
    status = await pgrp_job.run_async(["make", "check"], timeout=60)

The status is as in subprocess: negative for a signal. After the time limit, ^C or a
cancellation, the job gets SIGTERM, `grace` seconds for its leader to exit, and SIGKILL.
The job is a background group, so it cannot read from the terminal.
"""

from __future__ import annotations

import asyncio
import ctypes
import itertools
import os
import selectors
import signal
from collections.abc import Iterator, Sequence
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
_pgrp.pgrp_job_end.argtypes = [c_void_p, c_int]
_pgrp.pgrp_job_free.argtypes = [c_void_p]
_pgrp.pgrp_job_free.restype = None


def _checked(result: int | None, name: str | None = None) -> int:
    if result is None or result == -1:
        code = ctypes.get_errno()
        raise OSError(code, os.strerror(code), name)
    return result


@contextmanager
def _started(command: Sequence[str]) -> Iterator[tuple[int, int]]:
    """Gives a job and its descriptor, and afterwards kills whatever is left of it."""
    words = [os.fsencode(word) for word in command]
    if isinstance(command, str) or not words or any(b"\0" in word for word in words):
        raise ValueError("a command is a list of one or more words, with no null byte")
    arguments = ((ctypes.c_char_p * (len(words) + 1))(*words), None, None, None, 0)
    spawned: list[int | None] = []
    try:
        # With a plain assignment, ^C could come after the call and before the store.
        spawned.extend(itertools.starmap(_pgrp.pgrp_job_spawn, [arguments]))
        job = _checked(spawned[0], command[0])
        yield job, _checked(_pgrp.pgrp_job_descriptor(job))
    finally:
        if spawned and spawned[0]:
            try:
                _checked(_pgrp.pgrp_job_end(spawned[0], 0))
            finally:
                _pgrp.pgrp_job_free(spawned[0])


def _status(job: int, has_exited: bool) -> int:
    if not has_exited:
        raise TimeoutError("the command ran out of time")
    status = c_int()
    _checked(_pgrp.pgrp_job_wait(job, 0, ctypes.byref(status)))
    return os.waitstatus_to_exitcode(status.value)


def _exits_within(descriptor: int, seconds: float | None) -> bool:
    with selectors.DefaultSelector() as selector:
        selector.register(descriptor, selectors.EVENT_READ)
        return bool(selector.select(seconds))


async def _exits_within_async(descriptor: int, seconds: float | None) -> bool:
    loop = asyncio.get_running_loop()
    exited: asyncio.Future[None] = loop.create_future()
    loop.add_reader(
        descriptor, lambda: None if exited.done() else exited.set_result(None)
    )
    try:
        done, _ = await asyncio.wait([exited], timeout=seconds)
        return bool(done)
    finally:
        loop.remove_reader(descriptor)


def run(command: Sequence[str], timeout: float | None = None, grace: float = 2) -> int:
    """Runs the command and returns its status, or raises TimeoutError."""
    with _started(command) as (job, descriptor):
        try:
            return _status(job, _exits_within(descriptor, timeout))
        except BaseException:
            _checked(_pgrp.pgrp_job_ask_to_end(job, signal.SIGTERM))
            _exits_within(descriptor, grace)
            raise


async def run_async(
    command: Sequence[str], timeout: float | None = None, grace: float = 2
) -> int:
    """Does what run does, under asyncio. It starts no thread."""
    with _started(command) as (job, descriptor):
        try:
            return _status(job, await _exits_within_async(descriptor, timeout))
        except BaseException:
            _checked(_pgrp.pgrp_job_ask_to_end(job, signal.SIGTERM))
            await _exits_within_async(descriptor, grace)
            raise
