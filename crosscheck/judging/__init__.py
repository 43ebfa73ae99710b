"""Scores, test sets, checker protocols and the problem package."""
