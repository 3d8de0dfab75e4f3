"""Times whole processes."""

import math
import os
import resource
import subprocess
import sys
import tempfile
import threading
import time
from collections.abc import Callable
from dataclasses import dataclass
from pathlib import Path


@dataclass
class Job:
    command: list[str]
    as_imi_prints: Callable[[str], str] = str


@dataclass
class Measure:
    """Infinite seconds stand for a run that failed or passed the time limit."""
    seconds: float = math.inf
    output: str = ""


def widen_stack() -> None:
    """The peers recurse on the system's stack."""
    resource.setrlimit(resource.RLIMIT_STACK, (resource.getrlimit(resource.RLIMIT_STACK)[1],) * 2)
    resource.setrlimit(resource.RLIMIT_DATA, (8 << 30,) * 2)


class Bench:
    def __init__(self, imi: str, rec_folder: Path | None, runs: int, timeout: float) -> None:
        self.imi, self.rec_folder, self.runs, self.timeout = imi, rec_folder, runs, timeout
        self.folder = tempfile.TemporaryDirectory()
        self.work = Path(self.folder.name)

    def __enter__(self) -> "Bench":
        return self

    def __exit__(self, *_: object) -> None:
        self.folder.cleanup()

    def write(self, name: str, text: str) -> str:
        (self.work / name).write_text(text)
        return str(self.work / name)

    def build(self, compiler: str, name: str, source: str) -> str:
        """Compiles a peer, outside the time that is measured."""
        self.write(name, source)
        subprocess.run([*compiler.split(), name, "-o", "peer"], cwd=self.work, check=True,
                       capture_output=True)
        return str(self.work / "peer")

    def run_once(self, job: Job) -> float:
        with (self.work / "out").open("w") as out:
            start = time.perf_counter()
            process = subprocess.Popen(
                job.command, stdin=subprocess.DEVNULL, stdout=out, stderr=subprocess.DEVNULL,
                preexec_fn=None if job.command[0] == self.imi else widen_stack,
                env=os.environ | {"OCAMLRUNPARAM": "s=4M"})
            # Popen.wait with a timeout polls, which would blur short times.
            alarm = threading.Timer(self.timeout, process.kill)
            alarm.start()
            status = process.wait()
            seconds = time.perf_counter() - start
            alarm.cancel()
        return seconds if status == 0 else math.inf

    def measure(self, job: Job) -> Measure:
        """The least time of several runs; one is enough if it takes over two seconds."""
        best = self.run_once(job)
        for _ in range(self.runs - 1 if best < 2 else 0):
            best = min(best, self.run_once(job))
        if best == math.inf:
            return Measure()
        return Measure(best, job.as_imi_prints((self.work / "out").read_text()).replace(" ", ""))

    def measure_imi(self, *arguments: object) -> Measure:
        measure = self.measure(Job([self.imi, *map(str, arguments)]))
        if measure.seconds == math.inf:
            sys.exit(f"imi failed or passed the time limit on {arguments}")
        return measure

    def measure_peer(self, job: Job, imi: Measure) -> float:
        measure = self.measure(job)
        if measure.seconds < math.inf and measure.output != imi.output:
            sys.exit(f"imi disagrees with {job.command}")
        return measure.seconds

    def peak_mebibytes(self, *arguments: object) -> float:
        """By GNU time, since a child of this process would inherit this one's peak."""
        done = subprocess.run(["time", "-f", "%M", self.imi, *map(str, arguments)], check=True,
                              stdout=subprocess.DEVNULL, stderr=subprocess.PIPE, text=True)
        return int(done.stderr.split()[-1]) / 1024
