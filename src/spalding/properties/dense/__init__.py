"""A liquid and its carrier gas at high pressure, by Peng and Robinson's equation of state."""
