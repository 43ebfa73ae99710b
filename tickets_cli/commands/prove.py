"""Have Z3 prove each lemma for all integer ticket values, and break it without a hypothesis.

Exit 1 unless every claim is proved and every weakened one refuted. Needs the 'proof' extra."""

import argparse

from crosscheck import prove
from crosscheck.proof.z3.prover import Proof
from tickets_cli.arguments import add_json, at_least
from tickets_cli.output import FINE, WRONG, show, show_json

EXAMPLES = """\
  tickets prove
  tickets prove --time-limit 300 --json"""


def add_arguments(parser: argparse.ArgumentParser) -> None:
    parser.add_argument(
        "--time-limit", type=at_least(0), default=55, metavar="SECONDS", help="in all (default: 55)"
    )
    add_json(parser)


def run(args: argparse.Namespace) -> int:
    proofs = []
    for proof in prove(args.time_limit):
        proofs.append(proof)
        if not args.json:
            show(*_lines(proof))
    passed = all(proof.passed for proof in proofs)
    if args.json:
        show_json({"passed": passed, "claims": proofs})
    else:
        proved = sum(proof.status == "proved" for proof in proofs)
        seconds = sum(proof.seconds for proof in proofs)
        show("", f"{proved} of {len(proofs)} claims proved in {seconds:.1f} s")
    return FINE if passed else WRONG


def _lines(proof: Proof) -> list[str]:
    values = "; ".join(f"{name} = {value}" for name, value in (proof.counterexample or {}).items())
    if proof.status == "proved":
        details = [
            f"proved for all values and {proof.scope}",
            f"without '{proof.dropped}' " + (f"it fails: {values}" if values else "NOT REFUTED"),
        ]
    else:
        details = [f"NOT PROVED ({proof.status})" + f": {values}" * (proof.status == "refuted")]
    return [f"{proof.name:8} {proof.statement}", *(f"{'':9}  {line}" for line in details)]
