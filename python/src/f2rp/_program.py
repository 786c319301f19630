"""Runs the program, follows its log, and stops it."""

import json
import os
import signal
import subprocess
import sys
from collections.abc import Callable, Mapping, Sequence
from contextlib import suppress
from dataclasses import dataclass
from importlib.util import find_spec
from pathlib import Path
from tempfile import TemporaryDirectory

PROGRAM = Path(__file__).parent / "bin" / ("f2rp.exe" if sys.platform == "win32" else "f2rp")
ORTOOLS_VERSION = "9.15.6755"

# Exit codes
ANSWERED = (0, 1, 4)  # yes, no, and unknown
BAD_INPUT = 2
INTERRUPTED = 130

# Files that a run reads are named with this prefix. Their names mean nothing to the user.
OWN_FILE = "given-"


@dataclass(frozen=True)
class Problem:
    """One thing that is wrong with the input. What does not apply is None."""

    message: str
    job: str | None = None
    field: str | None = None
    remedy: str | None = None

    def __str__(self) -> str:
        return self.message if self.job is None else f"job {self.job!r}: {self.message}"


class InputError(ValueError):
    """The input is bad. `job`, `field` and `remedy` are those of the first of its `problems`."""

    def __init__(self, *problems: Problem) -> None:
        super().__init__(*problems)
        self.problems = problems
        self.job = problems[0].job
        self.field = problems[0].field
        self.remedy = problems[0].remedy

    def __str__(self) -> str:
        return "\n".join(map(str, self.problems))


def refusal(fault: str, field: str | None, remedy: str) -> InputError:
    return InputError(Problem(f"{fault}; {remedy}", field=field, remedy=remedy))


class EngineError(RuntimeError):
    """The program has failed, through no fault of the input."""


@dataclass(frozen=True)
class Progress:
    """A better schedule or a higher bound, some seconds into the search."""

    seconds: float
    makespan: float | None
    lower_bound: float | None
    late_cost: float | None


@dataclass(frozen=True)
class Outcome:
    files: dict[str, bytes]  # by extension
    warnings: list[str]


def environment() -> dict[str, str]:
    """Points the program to the package ortools, if that is installed at our version."""
    spec = find_spec("ortools")
    if spec and spec.origin:
        package = Path(spec.origin).parent
        if package.with_name(f"ortools-{ORTOOLS_VERSION}.dist-info").is_dir():
            return {"F2RP_ORTOOLS": str(package), **os.environ}
    return dict(os.environ)


def main() -> int:
    """Is the command f2rp."""
    if sys.platform != "win32":
        os.execve(PROGRAM, ["f2rp", *sys.argv[1:]], environment())
    signal.signal(signal.SIGINT, signal.SIG_IGN)  # the program gets it too
    return subprocess.call([PROGRAM, *sys.argv[1:]], env=environment())


def run(
    arguments: Sequence[str],
    inputs: Mapping[str, bytes],
    formats: Sequence[str],
    on_progress: Callable[[Progress], object] | None = None,
) -> Outcome:
    """Runs a command in a new folder that holds the inputs, and returns its answer in each format."""
    with TemporaryDirectory(prefix="f2rp-") as folder:
        for name, content in inputs.items():
            Path(folder, name).write_bytes(content)
        outputs = {extension: Path(folder, f"answer.{extension}") for extension in formats}
        command = [str(PROGRAM), *arguments, "--log-format=json", *(f"--output={path.name}" for path in outputs.values())]
        log = Log(on_progress)
        code = supervise([*command, "--verbose"] if on_progress else command, folder, log)
        if code in (*ANSWERED, INTERRUPTED) and all(path.exists() for path in outputs.values()):
            return Outcome({extension: path.read_bytes() for extension, path in outputs.items()}, log.warnings)
    if log.is_interrupted:
        raise KeyboardInterrupt  # before there was a result
    if code in (*ANSWERED, BAD_INPUT) and log.problems:
        raise InputError(*log.problems)
    raise EngineError("\n".join([f"f2rp ended with the code {code}", *map(str, log.problems)]))


def without_own_file(message: str) -> str:
    return message.partition(": ")[2] if message.startswith(OWN_FILE) else message


class Log:
    """What the program has said on standard error."""

    def __init__(self, on_progress: Callable[[Progress], object] | None) -> None:
        self.on_progress = on_progress
        self.problems: list[Problem] = []
        self.warnings: list[str] = []
        self.is_interrupted = False

    def add(self, line: bytes) -> None:
        try:
            entry = json.loads(line)
            level, message = entry["level"], entry["message"]
        except (ValueError, TypeError, KeyError):  # such as a crash report
            self.problems.append(Problem(line.decode(errors="replace").rstrip()))
            return
        message = without_own_file(message)
        if level == "error":
            self.problems.append(Problem(message, entry.get("job"), entry.get("field"), entry.get("remedy")))
        elif level == "warn":
            self.warnings.append(message)
        elif message == "progress" and self.on_progress:
            self.on_progress(Progress(*map(entry.get, ("seconds", "makespan", "lower_bound", "late_cost"))))


def supervise(command: Sequence[str], folder: str, log: Log) -> int:
    """Returns the exit code. The first Ctrl-C asks the program for its best result; a second, or any error, kills it."""
    # The program stops when its input ends, so it also stops if Python dies. In a group of its own it gets no signal.
    flags = getattr(subprocess, "CREATE_NEW_PROCESS_GROUP", 0)
    with subprocess.Popen(
        command,
        cwd=folder,
        env=environment() | {"F2RP_STOP_ON_STDIN": "1"},
        stdin=subprocess.PIPE,
        stdout=subprocess.DEVNULL,
        stderr=subprocess.PIPE,
        start_new_session=True,
        creationflags=flags,
    ) as process:

        def follow() -> int:
            for line in process.stderr or ():
                log.add(line)
            return process.wait()

        try:
            try:
                return follow()
            except KeyboardInterrupt:
                log.is_interrupted = True
                if process.stdin:
                    with suppress(OSError):  # it has just ended
                        os.write(process.stdin.fileno(), b"\n")
                return follow()
        finally:
            if process.poll() is None:
                if sys.platform != "win32":
                    os.killpg(process.pid, signal.SIGKILL)  # with CP-SAT's process
                process.kill()
                process.wait()
