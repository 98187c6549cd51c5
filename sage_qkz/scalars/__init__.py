"""The q-numbers, their field, and the reader of a user's symbols."""
