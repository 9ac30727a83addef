"""Exercises: their format, checking, progress and grading."""
