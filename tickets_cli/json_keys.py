"""The JSON keys of each kind of result. A field is public only if it is listed here."""

_KEYS = {
    "Census": "tests answers left_out",
    "Check": "verdict message claimed total optimum certificate shortfall colour round exchange "
    "dealt_again with_extremes",
    "Coverage": "solvers certificate cases n m k tickets",
    "Explanation": "gains threshold pluses roles rounds medians prizes bound thresholds",
    "Outcome": "solver status kind cause solution won seconds certified caution claimed gap proved "
    "confirmed refereed warnings",
    "Proof": "name statement scope status dropped counterexample seconds",
    "Relaxation": "cases gaps largest case",
    "Report": "verdict cases seconds interrupted coverage cautions doubts relaxations remarks "
    "largest_values unfinished sources",
    "Score": "score max_score subtasks counterexample census source",
    "Solution": "total allocation certificate",
    "Step": "kind colours rounds description total cycle shape",
    "SubtaskResult": "subtask restriction max_points tests verdict points passed seconds memory "
    "test origin cause caution",
    "Tally": "ran agreed disagreed failed timed_out skipped seconds unconfirmed unrefereed proved "
    "confirmed refereed largest_total",
    "Theorem": "name coq statement assumes status detail",
    "UndecidedCase": "solver case total optimum cause remedy warnings",
    "Walk": "start steps total allocation certificate",
}


def public_fields(result: object) -> dict[str, object]:
    return {key: getattr(result, key) for key in _KEYS[type(result).__name__].split()}
