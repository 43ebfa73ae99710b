"""The trusted checker: it checks evidence in exact arithmetic, and gives the result of a case."""
