"""Records and studies as JSON, in formats that later releases must still open."""
