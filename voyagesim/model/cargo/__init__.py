"""Boxes, their bookings and their hazards."""
