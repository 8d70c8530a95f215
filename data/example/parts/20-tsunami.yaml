tsunami:
  - name: design # by the energy grade line
    return_period_years: 2475
    amplitude_m: 1.3 # at 100 m depth; or give runup_m
    period_s: 1800
    sea_level_rise_m: 0.2
