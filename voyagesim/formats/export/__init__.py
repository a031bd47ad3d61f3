"""A voyage as the tables and bay plans that terminals work from."""
