"""HiGHS, Z3, the flow and a library's solver. They return evidence, and give no result."""
