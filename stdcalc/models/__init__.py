"""Pure numerics on floats and arrays."""
