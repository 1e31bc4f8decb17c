"""Runs a WASI program with the wasmtime package from PyPI, which has no command of its own.

usage: python3 run-wasi.py PROGRAM [ARGUMENTS...]
"""

import sys

import wasmtime


def run(arguments: list[str]) -> int:
    wasi = wasmtime.WasiConfig()
    wasi.argv = arguments
    wasi.inherit_stdout()
    wasi.inherit_stderr()
    engine = wasmtime.Engine()
    store = wasmtime.Store(engine)
    store.set_wasi(wasi)
    linker = wasmtime.Linker(engine)
    linker.define_wasi()
    module = wasmtime.Module.from_file(engine, arguments[0])
    start = linker.instantiate(store, module).exports(store)["_start"]
    if not isinstance(start, wasmtime.Func):
        sys.exit(f"{arguments[0]}: _start is not a function")
    try:
        start(store)
    except wasmtime.ExitTrap as trap:
        return trap.code
    return 0


if __name__ == "__main__":
    sys.exit(run(sys.argv[1:]))
