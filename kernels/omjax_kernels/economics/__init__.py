"""Energy, fuel and money."""
