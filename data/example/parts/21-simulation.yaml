  - name: makran # by simulation, from the fault to the town
    sea_level_rise_m: 0.2
    simulation:
      faults: # illustrative; the size and slip follow from the magnitude
        - { top_centre: [59.6, 24.2], top_depth_m: 8000, strike_deg: 270, dip_deg: 8, magnitude: 8.6 }
      # Coarse and short, so that the example runs in seconds. Leave these three out for a design.
      cell_m: 30
      ocean_cell_m: 2500
      duration_s: 5400
      gauges:
        - { name: basin, position: [59.6, 25.376] }
        - { name: entrance, position: [59.6045, 25.3713] }
        - { name: shelf, position: [59.6, 25.3] }
