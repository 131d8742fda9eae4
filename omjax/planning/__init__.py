"""The mixed-integer programs: the cheapest fleet and crew, and today's schedule."""
