"""What in a wrong model is at fault: the cheat, the constraints, and likely causes."""
