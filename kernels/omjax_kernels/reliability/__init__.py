"""The lives of parts: their failures, renewals and deterioration."""
