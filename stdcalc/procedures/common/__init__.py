"""Steps and texts that several procedures share."""
