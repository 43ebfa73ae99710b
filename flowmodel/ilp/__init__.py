"""The game as an integer program: its formulation, its relaxation, and rounding."""
