"""Whether past risk figures held."""
