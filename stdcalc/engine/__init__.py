"""From a case to its trace: finding the procedure, running it, and judging what it wrote."""
