
  oil-dolphin:
    kind: dolphin
    pile: # the wall is thickest round the sea bed, where the moment is greatest
      diameter_m: 1.62
      wall_m: 0.03
      youngs_modulus_kpa: 200000000
      yield_strength_kpa: 355000
      free_length_m: 16
      embedment_m: 32
      corrosion_m: 0.002
      segments: [{ length_m: 8 }, { length_m: 24, wall_m: 0.052 }] # from the head down
    head: free
    positions_m: [[4.9, 0], [4.9, 4.9], [0, 0], [0, 4.9]] # ships press towards +x
    soil: # from the sea bed down
      - { model: sand, thickness_m: 6, effective_unit_weight_kn_m3: 9, friction_deg: 33 }
      - { model: stiff_clay, thickness_m: 8, effective_unit_weight_kn_m3: 9, undrained_strength_kpa: 140 }
      - { model: sand, thickness_m: 22, effective_unit_weight_kn_m3: 10, friction_deg: 38 }
    head_elevation_m: 5
    deck_weight_kn: 1200
    ship: { displacement_t: 44000, length_m: 174, beam_m: 32, draught_m: 9.6, keel_clearance_m: 1.4, velocity_m_s: 0.2, angle_deg: 6 }
    abnormal_factor: 1.5
    fender: { curve_m_kn: [[0.4, 1700], [0.75, 1550], [1.05, 1750]] }

  light-dolphin:
    kind: dolphin
    pile: { diameter_m: 0.76, wall_m: 0.016, youngs_modulus_kpa: 200000000, yield_strength_kpa: 355000, free_length_m: 14, embedment_m: 22, corrosion_m: 0.002 }
    head: free
    positions_m: [[2.3, 0], [0, -1.3], [0, 1.3]]
    soil:
      - { model: soft_clay, thickness_m: 4, effective_unit_weight_kn_m3: 7, undrained_strength_kpa: 25 }
      - { model: sand, thickness_m: 20, effective_unit_weight_kn_m3: 9.5, friction_deg: 34 }
    head_elevation_m: 3
    deck_weight_kn: 250
    berthing_energy_knm: 90
