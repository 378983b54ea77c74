"""Reading a printout, and placing its lines among today's."""
