"""The binomial, normal and Poisson distributions."""
