card_readers = static_library(
  'card_readers',
  'deck_input.f90',
  'fixed_cards.f90',
  'list_cards.f90',
  link_with: [routines, tables],
)
