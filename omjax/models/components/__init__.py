"""The life-cycle cost of strategies for single components, after chapter 4 of Besnard (2013)."""
