"""How release 0.1.0 worded page one. Its reports are held against this, so the texts here never change."""
