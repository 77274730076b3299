"""One package per procedure, and what runs them."""
