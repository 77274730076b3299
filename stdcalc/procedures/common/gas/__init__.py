"""A real gas that a case names."""
