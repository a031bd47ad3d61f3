"""The OR-Tools models. No solver object leaves this folder."""
