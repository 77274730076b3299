"""A trace as blocks that know no medium. Nothing here computes a result or knows a procedure."""
