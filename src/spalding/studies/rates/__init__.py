"""The rates at a state, with no integration."""
