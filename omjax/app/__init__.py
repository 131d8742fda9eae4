"""The explorer in the browser. It calls the public API, and holds no model logic."""
