"""The central job: a line-up of solvers on many cases, compared, counted, shrunk and reported."""
