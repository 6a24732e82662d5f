"""The automatic voltage regulator of a tap changer."""
