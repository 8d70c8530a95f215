
probabilistic:
  illustrative: true # the rates and sources are invented, and the tree is far smaller than a design needs
  return_periods_years: [475, 2475]
  sea_level_rise_m: 0.2
  cell_m: 90 # coarse, so that the example runs in seconds
  ocean_cell_m: 2500
  duration_s: 5400
  tides: # from sea_level_m, which is mean high water
    - { weight: 0.4, level_m: 0 }
    - { weight: 0.6, level_m: -1.5 }
  sources:
    - name: western-makran
      strike_deg: 270
      dip_deg: 8
      recurrence:
        - weight: 0.6
          magnitudes:
            - { magnitude: 7.8, annual_rate: 0.004 }
            - { magnitude: 8.2, annual_rate: 0.0015 }
            - { magnitude: 8.6, annual_rate: 0.0004 }
        - weight: 0.4
          magnitudes:
            - { magnitude: 7.8, annual_rate: 0.008 }
            - { magnitude: 8.2, annual_rate: 0.003 }
            - { magnitude: 8.6, annual_rate: 0.0012 }
      positions:
        - { weight: 0.5, top_centre: [59.4, 24.2] }
        - { weight: 0.5, top_centre: [59.7, 24.2] }
      depths:
        - { weight: 1, top_depth_m: 8000 }
      slips:
        - { weight: 0.7, name: uniform }
        - { weight: 0.3, name: shallow, shares: [[2], [1]] } # strips from the top down
