"""The pages on which the planner enters and corrects the data."""
