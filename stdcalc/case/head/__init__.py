"""The keys that a case has whatever its procedure: requirements, waivers, expectations, simulation and study."""
