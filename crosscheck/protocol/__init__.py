"""What a campaign knows of any solver: a `Solver`, its `Examiner`, and an `Outcome` for a case."""
