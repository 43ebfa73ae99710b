"""Everything that a release offered is still there."""

import json

import pytest
from promise import PARTS
from support import DATA, ROOT

# Every call still works with these, and docs/upgrading.md says why its result may change.
CHANGED = {
    "crosscheck.assert_optimal(cases: keyword, 200)": (
        "crosscheck.assert_optimal(cases: keyword, 500)"
    )
}


@pytest.mark.parametrize("part", PARTS)
def test_the_promise_of_every_release(part, monkeypatch):
    monkeypatch.chdir(ROOT)
    today, records = set(PARTS[part]()), sorted((DATA / "releases").iterdir())
    records = [record for record in records if part in json.loads(record.read_text())]
    assert records
    for record in records:
        promised = {CHANGED.get(fact, fact) for fact in json.loads(record.read_text())[part]}
        assert promised
        assert sorted(promised - today) == []
        if part == "names":  # a new parameter must be one that old calls can leave out
            known = {fact for fact in promised if "(" not in fact}
            required = {fact for fact in today - promised if fact.endswith("required)")}
            assert not {fact for fact in required if fact.partition("(")[0] in known}
