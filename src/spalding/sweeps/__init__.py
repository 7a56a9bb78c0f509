"""Many cases at once: their axes, the plan, the workers, checkpoints and the result."""
