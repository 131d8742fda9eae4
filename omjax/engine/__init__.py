"""Running any model over one design or many: compilation, blocks of designs, result files."""
