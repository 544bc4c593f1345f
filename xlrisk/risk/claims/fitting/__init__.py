"""Fits of claim sizes and of claim counts."""
