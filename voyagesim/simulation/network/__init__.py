"""What joins services: the market, paths, hubs and agents. `together.py` sails them."""
