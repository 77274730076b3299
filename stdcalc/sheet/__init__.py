"""What a procedure writes on: steps, checks, conclusions and exhibits."""
