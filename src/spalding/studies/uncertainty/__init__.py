"""How uncertain inputs spread a result."""
