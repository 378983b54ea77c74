  !> below where x < boundary, otherwise above. Unlike merge, it has both computed first.
  elemental real(dp) function blend(below, above, x, boundary)
    real(dp), value, intent(in) :: below, above, x, boundary

    blend = merge(below, above, x < boundary)
  end function blend
