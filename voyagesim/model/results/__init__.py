"""What a voyage, a check, a master plan or a study gives back."""
