"""A ctypes binding that takes its declarations from the installed pgrp.h.

usage: python3 binding.py [PREFIX [LIBDIR]]
"""

from __future__ import annotations

import ctypes
import os
import re
import sys
from collections.abc import Callable
from pathlib import Path
from types import SimpleNamespace
from typing import Any

C_TYPES: dict[str, Any] = {
    "int": ctypes.c_int,
    "pgrp_pid_t": ctypes.c_int32,
    "const char *": ctypes.c_char_p,
}
DECLARATION = re.compile(r"^(\w[\w *]*?) ?pgrp_(\w+)\((.*)\);$", re.MULTILINE)


def bind(function: Any, result: str, parameters: str) -> Callable[..., int | str]:
    """Gives a C function its types, and turns "-1 and errno" into OSError."""
    declared = [] if parameters == "void" else parameters.split(", ")
    function.argtypes = [C_TYPES[each.rsplit(" ", 1)[0]] for each in declared]
    function.restype = C_TYPES[result]

    def call(*arguments: int) -> int | str:
        # ctypes would wrap 2**32 round to 0, which means the caller's own group.
        if any(not -(2**31) <= each < 2**31 for each in arguments):
            raise OverflowError(f"{function.__name__} takes 32-bit integers")
        value: int | bytes = function(*arguments)
        if value == -1:
            code = ctypes.get_errno()
            raise OSError(code, os.strerror(code))
        return value.decode() if isinstance(value, bytes) else value

    return call


def load(prefix: Path, libdir: str = "lib") -> SimpleNamespace:
    """Every function in pgrp.h, without its prefix."""
    library = ctypes.CDLL(str(prefix / libdir / "libpgrp.so.0"), use_errno=True)
    declarations = DECLARATION.findall((prefix / "include/pgrp.h").read_text())
    return SimpleNamespace(
        **{
            name: bind(library[f"pgrp_{name}"], result, parameters)
            for result, name, parameters in declarations
        }
    )


def main(prefix: str = "/usr/local", libdir: str = "lib") -> None:
    pgrp = load(Path(prefix), libdir)
    print(f"pgrp {pgrp.version()}: process {os.getpid()} is in group {pgrp.getpgrp()}")
    try:
        pgrp.bsd_setpgrp(0, -1)
    except OSError as error:
        print(f"setpgrp(0, -1): {error}: {pgrp.explain_setpgid(0, -1, error.errno)}")


if __name__ == "__main__":
    main(*sys.argv[1:])
