"""What the function returned, as one exact MILP."""
