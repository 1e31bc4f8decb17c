"""Builds libpgrp from the source around this folder, and packs it into a wheel.

pip calls this, as pyproject.toml asks. With setuptools, make the same call from build_py.
"""

from __future__ import annotations

import base64
import hashlib
import subprocess
import sysconfig
import tempfile
import zipfile
from pathlib import Path

HERE = Path(__file__).resolve().parent
NAME, VERSION = "pgrp_job", "1.0"


def build_library() -> bytes:
    script = HERE.parent.parent / "packaging/scripts/for-parent.sh"
    with tempfile.TemporaryDirectory() as directory:
        subprocess.run(["sh", script, directory], check=True)
        parts = Path(directory, "parts")
        (library,) = [*parts.glob("libpgrp.so"), *parts.glob("libpgrp.dylib")]
        return library.read_bytes()


def record_line(path: str, contents: bytes) -> str:
    digest = base64.urlsafe_b64encode(hashlib.sha256(contents).digest())
    return f"{path},sha256={digest.decode().rstrip('=')},{len(contents)}\n"


def build_wheel(
    wheel_directory: str,
    config_settings: object = None,
    metadata_directory: object = None,
) -> str:
    tag = "py3-none-" + sysconfig.get_platform().replace("-", "_").replace(".", "_")
    info = f"{NAME}-{VERSION}.dist-info"
    files = {
        f"{NAME}/__init__.py": (HERE / NAME / "__init__.py").read_bytes(),
        f"{NAME}/libpgrp.so": build_library(),
        f"{info}/METADATA": f"Metadata-Version: 2.1\nName: {NAME}\nVersion: {VERSION}\n".encode(),
        f"{info}/WHEEL": f"Wheel-Version: 1.0\nRoot-Is-Purelib: false\nTag: {tag}\n".encode(),
    }
    record = "".join(record_line(*file) for file in files.items())
    files[f"{info}/RECORD"] = f"{record}{info}/RECORD,,\n".encode()

    name = f"{NAME}-{VERSION}-{tag}.whl"
    with zipfile.ZipFile(Path(wheel_directory, name), "w") as wheel:
        for path, contents in files.items():
            wheel.writestr(path, contents)
    return name
