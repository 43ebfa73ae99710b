"""Instances to test with. Nothing here knows a solver."""
