"""The two or three plain sentences that open a result, for the terminal and the page alike."""
