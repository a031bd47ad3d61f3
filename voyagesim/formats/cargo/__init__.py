"""Load lists, booking sheets and bay plans, read as cargo."""
