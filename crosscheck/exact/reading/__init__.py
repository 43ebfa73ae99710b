"""A model in any library or file, as one exact MILP."""
