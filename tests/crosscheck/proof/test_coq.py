"""The Coq proof is closed, can fail, and speaks of the same greedy as the Python."""

import json
import re
import shutil

import numpy as np
import pytest
from support import needs

import greedy
from crosscheck import EXTREMES, FAMILIES, generate, random_cases
from crosscheck.gallery import GALLERY
from crosscheck.proof.coq import prover
from crosscheck.proof.coq.catalogue import DEFINITIONS, FILES, RESULTS
from tickets import Solution, is_certified

needs_coq = needs("coqc")


@pytest.fixture(scope="module")
def built(tmp_path_factory):
    """The library, which takes half a minute to compile."""
    prover.build(folder := tmp_path_factory.mktemp("coq"), prover.TimeLeft(900))
    return folder


@needs_coq
def test_every_result_is_closed(cli, built, monkeypatch):
    monkeypatch.setattr(
        prover, "build", lambda to, _: shutil.copytree(built, to, dirs_exist_ok=True)
    )
    result = cli("prove", "--coq", "--json", "--time-limit", 900)
    report = json.loads(result.out)
    assert result.code == 0
    assert report["passed"] is True
    assert [theorem["status"] for theorem in report["theorems"]] == ["closed"] * len(RESULTS)


def test_every_shipped_file_is_built_and_has_no_hole():
    assert {path.stem for path in prover.THEORIES.iterdir()} == set(FILES)
    for path in prover.THEORIES.iterdir():
        assert not re.search(
            r"\b(Admitted|admit|Axiom|Parameter|Unset|bypass_check)\b", path.read_text()
        )


@needs_coq
@pytest.mark.parametrize(
    ("old", "new", "status", "said"),
    [
        ("Proof. induction c; cbn [sum]; lia. Qed.", "Admitted.", "open", "sum_add"),
        (
            "Fixpoint insert",
            "Unset Guard Checking. Fixpoint insert",
            "open",
            "assumed to be guarded",
        ),
        ("= Z.of_nat c * a.", "= Z.of_nat c + a.", "failed", "Sums.v"),
    ],
)
def test_a_hole_or_a_false_lemma_is_a_failure(cli, monkeypatch, tmp_path, old, new, status, said):
    for path in prover.THEORIES.iterdir():
        (tmp_path / path.name).write_text(path.read_text().replace(old, new, 1))
    (tmp_path / "Lemma1_Signing.v").write_text(
        (tmp_path / "Lemma1_Signing.v").read_text()
        + "Definition probe := (@lemma1, @referee_wins). Definition sound := I."
    )
    monkeypatch.setattr(prover, "THEORIES", tmp_path)
    monkeypatch.setattr(prover, "FILES", FILES[: FILES.index("Lemma1_Signing") + 1])
    results = [("sound", "Lemma1_Signing.sound"), ("lemma 1", "Lemma1_Signing.probe")]
    monkeypatch.setattr(prover, "RESULTS", [(*result, "...", "...") for result in results])
    result = cli("prove", "--coq", "--time-limit", 900)
    assert result.code == 1
    assert f"NOT PROVED ({status})" in result.out
    assert said in result.out
    assert f"{int(status == 'open')} of 2 results closed" in result.out


@needs_coq
def test_running_out_of_time_is_not_a_proof(cli):
    result = cli("prove", "--coq", "--time-limit", 0)
    assert result.code == 1
    assert f"0 of {len(RESULTS)} results closed" in result.out
    assert "Coq timed out" in result.out


def test_a_wait_for_a_core_does_not_count_against_coq(monkeypatch, tmp_path):
    monkeypatch.setattr(prover, "_compiler", lambda: ("sh", "-c", "sleep 0.6; echo done"))
    with pytest.raises(prover.CoqError, match="time ran out"):
        prover.run_coq(tmp_path, "Any", "", prover.TimeLeft(0.2))
    monkeypatch.setattr("crosscheck.processes.platforms.wants_a_core", lambda _: True)
    assert prover.run_coq(tmp_path, "Any", "", prover.TimeLeft(0.2)) == "done\n"


def test_the_statements_need_only_files_with_no_lemma():
    texts = {name: (prover.THEORIES / f"{name}.v").read_text() for name in FILES}
    assert FILES[: len(DEFINITIONS)] == DEFINITIONS
    for name in DEFINITIONS:
        assert not re.search(r"(?m)^ *(Lemma|Theorem|Example|Proof|Ltac)\b", texts[name]), name
    claims = re.findall(r"(?m)^Definition (\w+) : Prop", texts["Claims"])
    assert re.findall(r"(?m)^Theorem (.*)", texts["Theorems"]) == [
        f"{c} : Claims.{c}." for c in claims
    ]
    assert [coq for _, coq, *_ in RESULTS if not coq.startswith("Examples.")] == [
        f"Theorems.{c}" for c in claims
    ]


def test_without_coq_it_says_how_to_get_it(cli, monkeypatch):
    monkeypatch.setattr(shutil, "which", lambda _: None)
    result = cli("prove", "--coq")
    assert result.code == 2
    assert "apt install coq" in result.err


def in_coq(value):
    return str(np.asarray(value).tolist()).replace(",", ";")


def answers(instance, best):
    """Python's own, and then spoilt ones. A wrong strategy is sometimes right."""
    yield best
    yield Solution(best.total + 1, best.allocation, best.certificate)
    yield Solution(best.total, best.allocation, -1)
    yield Solution(best.total, best.allocation[1:], best.certificate)
    for round_ in (-2, instance.k, -1, 0):
        changed = best.allocation.copy()
        changed[-1, changed[-1].argmax() if round_ else changed[-1].argmin()] = round_
        yield Solution(best.total, changed, best.certificate)
    for name in ("round_by_round", "careless_dealing"):
        poor = GALLERY[name](instance)
        yield Solution(poor.total, poor.allocation, best.certificate)


@needs_coq
def test_coqs_greedy_and_checker_agree_with_python(built):
    instances = [case.instance for case in random_cases(280, seed=11, subtask=7)]
    for seed, family in enumerate([*FAMILIES, *EXTREMES]):
        instances.append(generate(2 + seed % 2 * 2, 70 + seed, 64 + seed, family, seed))
    lines, expected, verdicts = ["From Tickets Require Import Theorems."], [], []
    for number, instance in enumerate(instances):
        best, g = greedy.solve(instance), f"g{number}"
        tried = list(answers(instance, best))
        checks = (
            f"one (@check {g} {in_coq(a.allocation)} ({a.total}) ({a.certificate}))" for a in tried
        )
        lines += [
            f"Definition {g} := Build_instance {instance.n} {instance.m} {instance.k}",
            f"  {in_coq(instance.values)}.",
            f"Eval vm_compute in let a := greedy {g} in",
            f"  [claimed a; certificate a; {'; '.join(checks)}] ++ concat (chosen a).",
        ]
        verdicts.append([int(is_certified(instance, answer)) for answer in tried])
        expected.append(
            [best.total, best.certificate, *verdicts[-1], *best.allocation.ravel().tolist()]
        )
    printed = prover.run_coq(built, "Cases", "\n".join(lines), prover.TimeLeft(900))
    assert [
        list(map(int, re.findall(r"-?\d+", part))) for part in printed.split("=")[1:]
    ] == expected
    accepted = np.sum(verdicts, axis=0)
    assert accepted[0] == len(instances)
    assert (accepted[1:] < len(instances)).all()
    assert not accepted[1:7].any()
