"""Gas species, their mixture about a droplet, and the properties of the film."""
