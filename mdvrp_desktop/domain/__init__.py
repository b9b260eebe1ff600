"""The problem, the plan, and the one evaluator that costs and checks a plan."""
