"""Numbers and dates written as text, and the vocabulary of headings."""
