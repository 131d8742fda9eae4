"""Weather: reading it, its windows and storms, and generating more of it."""
