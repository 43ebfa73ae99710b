"""Have Z3 prove each lemma for all integer ticket values, and break it without a hypothesis.

Exit 1 unless every claim is proved and every weakened one refuted.

With --coq, have Coq check the theorems for every size instead, and exit 1 unless all are closed."""

import argparse
import textwrap
import time

from crosscheck import prove, prove_in_coq
from crosscheck.proof.z3.prover import Proof
from tickets_cli.arguments import add_json, at_least
from tickets_cli.output import FINE, WRONG, show, show_json

EXAMPLES = """\
  tickets prove
  tickets prove --time-limit 300 --json
  tickets prove --coq"""


def add_arguments(parser: argparse.ArgumentParser) -> None:
    parser.add_argument(
        "--time-limit",
        type=at_least(0),
        metavar="SECONDS",
        help="in all (default: 55; 120 for Coq); Z3 counts a second as 40 million steps",
    )
    parser.add_argument(
        "--coq", action="store_true", help="check the proof for every size; needs coqc"
    )
    add_json(parser)


def run(args: argparse.Namespace) -> int:
    limit = {} if args.time_limit is None else {"time_limit": args.time_limit}
    return (_in_coq if args.coq else _in_z3)(args, limit)


def _in_coq(args: argparse.Namespace, limit: dict[str, float]) -> int:
    began = time.monotonic()
    theorems = prove_in_coq(**limit)
    closed, seconds = sum(t.status == "closed" for t in theorems), time.monotonic() - began
    if args.json:
        show_json({"passed": closed == len(theorems), "theorems": theorems, "seconds": seconds})
    else:
        for theorem in theorems:
            status = (
                "closed, with no axiom"
                if theorem.status == "closed"
                else f"NOT PROVED ({theorem.status})"
            )
            show(
                f"{theorem.name:11} {theorem.statement}",
                f"{'':14}assumes {theorem.assumes}; {status}",
            )
        late = [theorem for theorem in theorems if theorem.status == "timed_out"]
        for detail in dict.fromkeys(t.detail for t in theorems if t.detail and t not in late):
            show("", "Coq says:", textwrap.indent(detail, "  "))
        show("", f"{closed} of {len(theorems)} results closed in {seconds:.1f} s")
        if late:
            show(
                f"Coq timed out before it had checked {len(late)} of them ({late[0].detail}). "
                "That says nothing against them; give a higher --time-limit."
            )
    return FINE if closed == len(theorems) else WRONG


def _in_z3(args: argparse.Namespace, limit: dict[str, float]) -> int:
    proofs = []
    for proof in prove(**limit):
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
