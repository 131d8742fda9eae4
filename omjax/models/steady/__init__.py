"""What the closed-form farm models share. Each finds the delays of a failure in its own way, and the rest is here."""
