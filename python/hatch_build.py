"""Puts the C library and its runtime into the wheel, and tags the wheel for their platform."""

import os
import platform
import re
import subprocess
from pathlib import Path
from typing import Any

from hatchling.builders.hooks.plugin.interface import BuildHookInterface


class BundleHook(BuildHookInterface):
    """Takes the bundle that STIRRUP_BUNDLE names, or else builds the checkout's."""

    def initialize(self, version: str, build_data: dict[str, Any]) -> None:
        if platform.system() != "Linux":
            raise RuntimeError("Stirrup's C library, and so this package, is built on Linux only.")
        if version == "editable":
            raise RuntimeError("Stirrup has no editable install. Install the wheel instead.")
        checkout = Path(self.root).parent
        if named := os.environ.get("STIRRUP_BUNDLE"):
            bundle = Path(named).resolve()
        else:
            subprocess.run([checkout / "build", "bundle"], check=True)
            bundle = checkout / ".build/bundle"
        if not (bundle / "lib/libstirrup.so").is_file():
            raise RuntimeError(f"{bundle} is not a bundle: it has no lib/libstirrup.so.")
        build_data["force_include"][str(bundle)] = "stirrup/_bundle"
        build_data["pure_python"] = False
        build_data["tag"] = f"py3-none-manylinux_2_{glibc_needed(bundle)}_{platform.machine()}"


def glibc_needed(bundle: Path) -> int:
    """Returns the latest minor version of glibc whose symbols the bundle's libraries name."""
    names = (re.findall(rb"\0GLIBC_2\.(\d+)", file.read_bytes()) for file in bundle.rglob("*.so"))
    oldest_tag = 17
    return max([oldest_tag, *(int(minor) for found in names for minor in found)])
