"""HiGHS, Z3, the flow and a model's own solver. They return evidence, and give no result."""
