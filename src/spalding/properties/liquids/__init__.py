"""Pure liquids, their blends, and the mixture in a droplet."""
