"""The checker: all that a verdict must trust. It calls no solver, and words nothing.

`calls` gives the result of a call from the way it ended, `optimality` compares an answer with the
optimum, and `ledger` gives the verdict of a campaign. For a model, `models` asks for evidence
(`requests`), which `evidence` checks in exact arithmetic.
"""
