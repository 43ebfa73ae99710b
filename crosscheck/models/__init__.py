"""Other people's optimisation models: loading, solving, exact confirmation and diagnosis."""
