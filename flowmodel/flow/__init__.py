"""The game as a min-cost flow: its network, two engines, potentials and negative cycles."""
