"""Reading a typed table, and finding its rows among today's."""
