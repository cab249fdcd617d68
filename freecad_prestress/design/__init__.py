"""What proposes a design."""
