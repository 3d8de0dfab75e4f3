"""The same work, as a job for each peer."""

from pathlib import Path

import pl0_peers
import rec_peers
from timing import Bench, Job

HERE = Path(__file__).resolve().parent
MAUDE = ["maude", "-no-banner", "-no-wrap", "-no-advise"]


def rec_job(bench: Bench, peer: str, path: Path) -> Job:
    spec = rec_peers.read(path)
    if peer == "Maude":
        return Job([*MAUDE, bench.write("b.maude", rec_peers.to_maude(spec))],
                   lambda out: spec.restore(rec_peers.from_maude(out)))
    if peer == "GHC":
        built = bench.build("ghc -O2 -w -with-rtsopts=-A32m", "b.hs", rec_peers.to_haskell(spec))
    else:
        built = bench.build("ocamlopt -O3 -w -a -inline 100", "b.ml", rec_peers.to_ocaml(spec))
    return Job([built], spec.restore)


def pl0_job(bench: Bench, peer: str, text: str) -> Job:
    program = pl0_peers.Parser(text).block()
    if peer == "Maude":
        term = bench.write("p.maude", pl0_peers.to_maude(program))
        return Job([*MAUDE, str(HERE / "pl0.maude"), term],
                   lambda out: pl0_peers.from_maude(program, out))
    machine = bench.build("g++ -O2", "pcode.cpp", (HERE / "pcode.cpp").read_text())
    return Job([machine, bench.write("p.code", pl0_peers.to_pcode(program))],
               lambda out: pl0_peers.from_pcode(program, out))
