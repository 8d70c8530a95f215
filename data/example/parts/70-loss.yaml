
reliability:
  target_beta: { static: 2.1 } # an invented target; each one set here becomes a check

loss: # all prices are invented
  currency: USD
  life_years: 50
  discount_rate: 0.04
  unit_costs: { rubble_backfill: 45, light_backfill: 110, berm: 35, flatter_slope: 40, raised_crest: 45, ground_improvement: 14, more_piles: 3800, scour_protection: 120 }
  options: # beside the built-in ones
    - name: stouter_piles # replace the bunker dolphin
      sections: [light-dolphin]
      size_unit: m
      sizes:
        - { size: 1.02, set: { pile.diameter_m: 1.02, pile.wall_m: 0.028 }, cost: 420000 }
        - { size: 1.22, set: { pile.diameter_m: 1.22, pile.wall_m: 0.036 }, cost: 560000 }
        - { size: 1.42, set: { pile.diameter_m: 1.42, pile.wall_m: 0.044, pile.embedment_m: 24 }, cost: 760000 }
