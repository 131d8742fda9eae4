"""Results as people read them: labels with units, and plots."""
