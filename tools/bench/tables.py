"""The published tables, each as rows of cells."""

import hashlib
import math
import random
import re
import shutil
import statistics
from collections.abc import Iterator
from pathlib import Path

from peers import pl0_job, rec_job
from timing import Bench, Job

ROOT = Path(__file__).resolve().parents[2]
PROGRAMS = ROOT / "tools" / "bench" / "programs"
REC_SPEED_SET = """benchexpr22 benchsym22 benchtree20 bubblesort1000 evalexpr evaltree fib32
                   hanoi20 quicksort1000 sieve2000 tak36""".split()
Rows = Iterator[list[str]]


def heading(*names: str) -> Rows:
    yield list(names)
    yield ["---", *["---:"] * (len(names) - 1)]


def seconds(value: float) -> str:
    return f"{value:.3f}" if value < math.inf else "over the limit"


def ratio(value: float) -> str:
    return "" if value == math.inf else f"{value:.2f}" if value < 10 else f"{value:.0f}"


def mean(ratios: list[float]) -> str:
    return ratio(statistics.geometric_mean(value for value in ratios if value < math.inf))


def rec(bench: Bench) -> Rows:
    assert bench.rec_folder is not None
    yield from heading("benchmark", "imi", "Maude", "GHC", "OCaml", "× Maude", "× the faster")
    over_maude, over_compilers = [], []
    for name in REC_SPEED_SET:
        path = bench.rec_folder / f"{name}.rec"
        imi = bench.measure_imi("reduce", path)
        times = [bench.measure_peer(rec_job(bench, peer, path), imi)
                 for peer in ("Maude", "GHC", "OCaml")]
        over_maude.append(times[0] / imi.seconds)
        over_compilers.append(min(times[1:]) / imi.seconds)
        yield [name, *map(seconds, [imi.seconds, *times]), ratio(over_maude[-1]),
               ratio(over_compilers[-1])]
    yield ["geometric mean", "", "", "", "", mean(over_maude), mean(over_compilers)]


def scaled(path: Path, factor: int) -> str:
    return re.sub(r"size = (\d+)", lambda m: f"size = {int(m[1]) * factor}", path.read_text())


def pl0(bench: Bench) -> Rows:
    yield from heading("program", "imi, size × 3", "Maude", "× Maude", "imi, size × 50", "p-code",
                       "× p-code")
    ratios: dict[str, list[float]] = {"Maude": [], "p-code": []}
    for path in sorted(PROGRAMS.glob("*.pl0")):
        cells = [path.stem]
        for peer, factor in (("Maude", 3), ("p-code", 50)):
            text = scaled(path, factor)
            imi = bench.measure_imi("run", bench.write(path.name, text))
            theirs = bench.measure_peer(pl0_job(bench, peer, text), imi)
            ratios[peer].append(theirs / imi.seconds)
            cells += [seconds(imi.seconds), seconds(theirs), ratio(ratios[peer][-1])]
        yield cells
    yield ["geometric mean", "", "", mean(ratios["Maude"]), "", "", mean(ratios["p-code"])]


def long_loops(bench: Bench) -> Rows:
    """The same number of statements is run each time, so only the cost of compiling grows."""
    yield from heading("statements in the loop", "imi", "p-code", "× p-code")
    names = [f"v{number}" for number in range(60)]
    for count in (100, 300, 1_000, 3_000, 10_000):
        dice = random.Random(count)
        body = "; ".join("{} := ({} + {} * 5 + i) / 7".format(*dice.sample(names, 3))
                         for _ in range(count))
        text = (f"var i, {', '.join(names)}; "
                f"while i < {30_000_000 // count} do begin i := i + 1; {body} end.")
        imi = bench.measure_imi("run", bench.write("long.pl0", text))
        theirs = bench.measure_peer(pl0_job(bench, "p-code", text), imi)
        yield [f"{count:,}", seconds(imi.seconds), seconds(theirs), ratio(theirs / imi.seconds)]


def renamed_pl0(bench: Bench) -> Path:
    """A copy of the PL/0 spec in which every sort, symbol and production label has another name."""
    folder = Path(shutil.copytree(ROOT / "pl0", bench.work / "renamed"))
    texts = {path: path.read_text().split("\ntests")[0] for path in folder.rglob("*.imi")}
    labels = {label for text in texts.values()
              for label in re.findall(r"(?:::=|\|) *([\w-]+):", text)}
    built_in = {"BOOL", "NAT", "INT", "ID", "STRING", "IDENT", "NUMBER", "LIST", "OPTION"}

    def rename(match: re.Match[str]) -> str:
        word = match[0]
        is_own = word in labels or (word[0].isupper() and word.isupper() and word not in built_in)
        return "Q" + hashlib.sha256(word.encode()).hexdigest()[:8] + "q" if is_own else word

    for path, text in texts.items():
        path.write_text(re.sub(r'--.*|"(?:\\.|[^"\\])*"|= /.*/|\w+(?:-\w+)*', rename, text) + "\n")
    return folder / "pl0.imi"


def specialisation(bench: Bench) -> Rows:
    yield from heading("language", "program", "never", "auto", "gain")
    primes = Path(bench.write("primes.pl0", scaled(PROGRAMS / "primes.pl0", 10)))
    for name, language, path in (
            ("PL/0", "pl0", primes), ("PL/0, renamed", renamed_pl0(bench), primes),
            ("Petit", "petit", PROGRAMS / "loops.petit"),
            ("SIMPLE, denotational", "simple-denotational", PROGRAMS / "loops.simple"),
            ("fun", "fun", PROGRAMS / "calls.fun")):
        auto = bench.measure_imi("run", "--lang", language, path)
        plain = [bench.imi, "run", "--specialise", "never", "--lang", str(language), str(path)]
        never = bench.measure_peer(Job(plain), auto)
        yield [name, path.name, seconds(never), seconds(auto.seconds), ratio(never / auto.seconds)]


DEEP_TERM = """sorts
  T
constructors
  tip : T
  wrap : T, BOOL -> T
operations
  nest, again : NAT -> T
  checked : NAT -> T
variables
  n : NAT
axioms
  nest(n) = if n == 0 then tip else wrap(nest(n - 1), true)
  again(n) = if n == 0 then tip else wrap(again(n - 1), n > 0)
  checked(n) = nest(n) if nest(n) == again(n)
"""


def scale(bench: Bench) -> Rows:
    def row(name: str, *arguments: object) -> list[str]:
        return [name, seconds(bench.measure_imi(*arguments).seconds),
                f"{bench.peak_mebibytes(*arguments):.0f}"]

    def program(name: str, text: str) -> list[str]:
        return row(name, "run", bench.write("scale.pl0", text))

    yield from heading("work", "seconds", "peak MiB")
    line = "var x; x := 1."
    yield program("a one-line PL/0 program", line)
    yield ["the same in Maude", seconds(bench.measure(pl0_job(bench, "Maude", line)).seconds), ""]
    yield program("a loop of 10^8 turns", "var i; while i < 100000000 do i := i + 1.")
    for power in (5, 6, 7):
        text = (PROGRAMS / "deep.pl0").read_text().replace("size = 4", "size = 1")
        yield program(f"PL/0 recursion 10^{power} deep", text.replace("100000", str(10 ** power)))
    for count in (10_000, 100_000):
        body = ";\n".join(f"x := x + {number} * y" for number in range(count))
        yield program(f"{count:,} statements", f"var x, y; begin y := 2; {body} end.")
    yield row("a term 10^7 deep: built, compared, printed", "reduce",
              bench.write("deep.imi", DEEP_TERM), "checked(10000000)")
