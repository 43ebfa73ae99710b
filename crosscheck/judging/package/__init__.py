"""A problem package in the Kattis/ICPC format: ``contents`` says what, ``writing`` where."""
