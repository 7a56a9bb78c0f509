"""What liquids and gases are like."""
