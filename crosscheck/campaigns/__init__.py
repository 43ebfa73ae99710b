"""The central loop: a line-up of solvers on many cases, compared, and shrunk at a fault."""
