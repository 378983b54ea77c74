card_readers = static_library(
  'card_readers',
  'checked_writes.c',
  'consoles.f90',
  'deck_input.f90',
  'fixed_cards.f90',
  'list_cards.f90',
  'plain_text.f90',
  link_with: [routines, tables],
)
