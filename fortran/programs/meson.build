printout = static_library(
  'printout',
  'printout/backscatter_printout.f90',
  'printout/bounce_printout.f90',
  'printout/dielrhp_printout.f90',
  'printout/text_buffers.f90',
  link_with: whole_port,
  pic: true,
)

card_readers = static_library(
  'card_readers',
  'checked_writes.c',
  'consoles.f90',
  'deck_input.f90',
  'fixed_cards.f90',
  'list_cards.f90',
  'plain_text.f90',
  link_with: [printout, whole_port],
)
