"""Everything that a release offered is still there."""

import json

import pytest
from promise import PARTS
from support import DATA, ROOT


@pytest.mark.parametrize("part", PARTS)
def test_the_promise_of_every_release(part, monkeypatch):
    monkeypatch.chdir(ROOT)
    today, records = set(PARTS[part]()), sorted((DATA / "releases").iterdir())
    assert records
    for record in records:
        promised = set(json.loads(record.read_text())[part])
        assert promised
        assert sorted(promised - today) == []
        if part == "names":  # a new parameter must be one that old calls can leave out
            known = {fact for fact in promised if "(" not in fact}
            required = {fact for fact in today - promised if fact.endswith("required)")}
            assert not {fact for fact in required if fact.partition("(")[0] in known}
