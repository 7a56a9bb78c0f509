"""Integration in time: `solve_ivp` for one droplet, and one Rosenbrock loop for batches and sprays."""
