"""What in a wrong model is at fault: the wording of results, the IIS and likely causes."""
