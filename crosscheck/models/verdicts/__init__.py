"""Whether a model has the optimum: its solvers, what is excused, and the decision."""
