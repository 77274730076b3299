"""Keys, certificates, and the making and validating of PAdES signatures. It knows nothing of calculations."""
