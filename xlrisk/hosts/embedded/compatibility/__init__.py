"""What makes the embedded engine answer as Excel does."""
