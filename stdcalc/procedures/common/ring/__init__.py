"""An O-ring in its gland, for its tightness and for its friction (Timofeev)."""
