"""Whether a report's attached case gives its attached trace, and what later corrections make of it."""
