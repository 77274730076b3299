"""YAML and tables to validated inputs, with their places in the source."""
