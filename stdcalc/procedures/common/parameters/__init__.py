"""What the two parametric procedures share: parameters with limits, their readings, checks and joint probability."""
