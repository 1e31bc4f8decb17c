"""Runs a shell pipeline with a time limit, and leaves none of it behind.

usage: python3 pipeline.py LIBRARY SECONDS PIPELINE

It does so twice: as a job that pgrp starts, and as one that subprocess starts.
"""

from __future__ import annotations

import ctypes
import errno
import os
import subprocess
import sys
from typing import Any

GRACE_MS = 1000


def check(result: int | None, _function: Any, _arguments: Any) -> Any:
    if result is None or result == -1:
        code = ctypes.get_errno()
        raise OSError(code, os.strerror(code))
    return result


def load(path: str) -> ctypes.CDLL:
    library = ctypes.CDLL(path, use_errno=True)
    pointer, number = ctypes.c_void_p, ctypes.c_int
    signatures: list[tuple[str, Any, list[Any]]] = [
        ("spawn", pointer, [pointer, pointer, ctypes.c_char_p, pointer, ctypes.c_uint]),
        ("adopt", pointer, [ctypes.c_int32]),
        ("wait", number, [pointer, number, pointer]),
        ("end", number, [pointer, number]),
    ]
    for name, result, parameters in signatures:
        function = getattr(library, f"pgrp_job_{name}")
        function.restype = result
        function.argtypes = parameters
        function.errcheck = check
    library.pgrp_job_free.restype = None
    library.pgrp_job_free.argtypes = [pointer]
    return library


def finish(library: ctypes.CDLL, job: int, seconds: float) -> str:
    """Waits for the job, and then ends whatever is left of it."""
    status = ctypes.c_int()
    try:
        library.pgrp_job_wait(job, round(seconds * 1000), ctypes.byref(status))
        return f"exit status {os.waitstatus_to_exitcode(status.value)}"
    except OSError as error:
        if error.errno != errno.ETIMEDOUT:
            raise
        return "timed out"
    finally:
        library.pgrp_job_end(job, GRACE_MS)
        library.pgrp_job_free(job)


def main(path: str, seconds: str, pipeline: str) -> None:
    library = load(path)

    words = (ctypes.c_char_p * 4)(b"sh", b"-c", os.fsencode(pipeline), None)
    job = library.pgrp_job_spawn(words, None, None, None, 0)
    print("spawned:", finish(library, job, float(seconds)), flush=True)

    with subprocess.Popen(pipeline, shell=True, start_new_session=True) as process:
        job = library.pgrp_job_adopt(process.pid)
        print("adopted:", finish(library, job, float(seconds)))


if __name__ == "__main__":
    if len(sys.argv) != 4:
        sys.exit(__doc__)
    main(*sys.argv[1:])
