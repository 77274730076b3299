"""The far ends of a value that scatters, for checks that must hold in production and not only on the drawing."""
