"""The simplex method in a textbook's terms: recorded from a run, or steered by a learner."""
