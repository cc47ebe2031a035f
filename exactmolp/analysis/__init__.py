"""Questions about an answer: audits, the solution set, Pareto weights, ranges and conflicts."""
