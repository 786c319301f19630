"""Builds the Go program into the wheel, for the platform that GOOS and GOARCH name, or else for this one."""

import os
import shutil
import subprocess
import tempfile
from pathlib import Path
from typing import Any

from hatchling.builders.config import BuilderConfig
from hatchling.builders.hooks.plugin.interface import BuildHookInterface

VERSION = os.environ.get("F2RP_VERSION", "1.0.0")

# The program loads CP-SAT through glibc, and Go 1.26 needs macOS 12.
TAGS = {
    "linux amd64": "manylinux_2_17_x86_64",
    "linux arm64": "manylinux_2_17_aarch64",
    "darwin amd64": "macosx_12_0_x86_64",
    "darwin arm64": "macosx_12_0_arm64",
    "windows amd64": "win_amd64",
}


class ProgramHook(BuildHookInterface[BuilderConfig]):
    def go(self, *arguments: str) -> str:
        if shutil.which("go") is None:
            raise RuntimeError("building f2rp needs Go 1.26; install that, or install a wheel of f2rp")
        environment = {**os.environ, "CGO_ENABLED": "0"}
        return subprocess.check_output(["go", *arguments], cwd=Path(self.root).parent, env=environment, text=True)

    def initialize(self, version: str, build_data: dict[str, Any]) -> None:
        platform = " ".join(self.go("env", "GOOS", "GOARCH").split())
        if platform not in TAGS:
            raise RuntimeError(f"f2rp has no build for {platform}; it has them for {', '.join(TAGS)}")
        self.folder = tempfile.TemporaryDirectory()
        program = Path(self.folder.name, "f2rp.exe" if platform.startswith("windows") else "f2rp")
        flags = f"-s -w -X example.com/f2rp/internal/system/build.version={VERSION}"
        self.go("build", "-trimpath", "-ldflags", flags, "-o", str(program), "./cmd/f2rp")
        build_data["force_include"][str(program)] = f"f2rp/bin/{program.name}"
        build_data.update(pure_python=False, tag=f"py3-none-{TAGS[platform]}")
        if licenses := os.environ.get("F2RP_LICENSES"):  # for a wheel that is to be passed on
            build_data["extra_metadata"][licenses] = "licenses"

    def finalize(self, version: str, build_data: dict[str, Any], artifact_path: str) -> None:
        self.folder.cleanup()
