
sections: # invented. Each has the keys of 'portrisk calc quay', 'breakwater' or 'dolphin'.
  caisson-16m:
    kind: quay
    base_elevation_m: -12.5
    blocks: # bottom to top; front_m is the distance landward of the toe
      - { height_m: 1, front_m: 0, width_m: 20 }
      - height_m: 13
        front_m: 1.5
        width_m: 17
        cells: { share: 0.75, length_m: 4, fill: { unit_weight_kn_m3: 18, saturated_unit_weight_kn_m3: 20 } }
      - { height_m: 2, front_m: 1.5, width_m: 6 }
    concrete_unit_weight_kn_m3: 24
    shear_key_strength_kn_m: 1500 # slab, walls and cope are cast together
    backfill: &sand { unit_weight_kn_m3: 18, saturated_unit_weight_kn_m3: 20, friction_deg: 35, wall_friction_deg: 15 }
    rubble: &rubble { fills_repose: true, unit_weight_kn_m3: 18, saturated_unit_weight_kn_m3: 20, friction_deg: 40, wall_friction_deg: 15 }
    sea_level_m: -1.5
    residual_water_level_m: -0.9
    surcharge_kpa: 30
    crane: { weight_kn_m: 250, rail_m: 4.5, height_m: 10 }
    bollard: { pull_kn_m: 30, height_m: 0.4 }
    foundation: &firm
      bed: { thickness_m: 3, stone_diameter_m: 0.3, shoulder_m: 6, unit_weight_kn_m3: 20, friction_deg: 38, cohesion_kpa: 20 }
      layers:
        - { thickness_m: 3, unit_weight_kn_m3: 20.5, friction_deg: 42 } # very dense sand
        - { unit_weight_kn_m3: 21, friction_deg: 36, cohesion_kpa: 60 } # marl
    toe_protection: { mass_kg: 12000, embedded: true }

  # The height and the base are those of a wall at Pars Petrochemical Port (Alielahi & Khalili 2022).
  # The blocks between are invented.
  broken-back-22m:
    kind: quay
    base_elevation_m: -18.5
    blocks:
      - { height_m: 2.5, front_m: 0, width_m: 11.25 }
      - { height_m: 2.5, front_m: 1.5, width_m: 11.25 }
      - { height_m: 2.5, front_m: 1.5, width_m: 12.75 }
      - { height_m: 2.5, front_m: 1.5, width_m: 14.25 }
      - { height_m: 2.5, front_m: 1.5, width_m: 15.5 }
      - { height_m: 2.5, front_m: 1.5, width_m: 12.5 }
      - { height_m: 2.5, front_m: 1.5, width_m: 9.5 }
      - { height_m: 2.25, front_m: 1.5, width_m: 7 }
      - { height_m: 2.25, front_m: 1.5, width_m: 5 }
    base_friction: 0.7
    shear_key_strength_kn_m: 300
    backfill: *sand
    rubble: *rubble
    sea_level_m: -1.5
    residual_water_level_m: -0.9
    surcharge_kpa: 20
    foundation: *firm
    toe_protection: { mass_kg: 12000, embedded: true }
    pseudo_dynamic: { frequency_hz: 3, shear_wave_velocity_m_s: 225 }

  block-12m:
    kind: quay
    base_elevation_m: -9
    blocks:
      - { height_m: 3, front_m: 0, width_m: 11 }
      - { height_m: 3, front_m: 1, width_m: 9 }
      - { height_m: 3, front_m: 1, width_m: 7.5 }
      - { height_m: 3, front_m: 1, width_m: 5 }
    backfill: { unit_weight_kn_m3: 17, saturated_unit_weight_kn_m3: 18.5, friction_deg: 32, wall_friction_deg: 15 }
    sea_level_m: -1.5
    residual_water_level_m: -0.9
    surcharge_kpa: 20
    bollard: { pull_kn_m: 15, height_m: 0.4 }
    foundation: *firm

  old-block-10m:
    kind: quay
    base_elevation_m: -7
    blocks: # cellular blocks under a solid cope
      - height_m: 4
        front_m: 0
        width_m: 7.5
        cells: &open { share: 0.5, length_m: 2.5, open: true, fill: { unit_weight_kn_m3: 18, saturated_unit_weight_kn_m3: 20 } }
      - { height_m: 4, front_m: 0.5, width_m: 6, cells: *open }
      - { height_m: 2, front_m: 0.5, width_m: 4 }
    joint_friction: 0.6
    backfill_layers: # from the crest down
      - { thickness_m: 2, unit_weight_kn_m3: 19, saturated_unit_weight_kn_m3: 21, friction_deg: 38, wall_friction_deg: 15 }
      - { thickness_m: 2, unit_weight_kn_m3: 17, saturated_unit_weight_kn_m3: 18, cohesion_kpa: 30 }
    backfill: { unit_weight_kn_m3: 18, saturated_unit_weight_kn_m3: 20, friction_deg: 32, wall_friction_deg: 15 }
    sea_level_m: -1.5
    residual_water_level_m: -0.7
    surcharge_kpa: 20
    foundation:
      bed: { thickness_m: 1.5, stone_diameter_m: 0.2, shoulder_m: 3, unit_weight_kn_m3: 20, friction_deg: 35, cohesion_kpa: 20 }
      layers:
        - { unit_weight_kn_m3: 20.5, friction_deg: 42 }

  block-8m: # low and broad, so that it passes every check with a margin
    kind: quay
    base_elevation_m: -5.5
    blocks:
      - { height_m: 3, front_m: 0, width_m: 18 }
      - { height_m: 3, front_m: 0.5, width_m: 15 }
      - { height_m: 2, front_m: 0.5, width_m: 10 }
    backfill: *sand
    rubble: *rubble
    sea_level_m: -1.5
    residual_water_level_m: -1
    surcharge_kpa: 10
    foundation: *firm
    toe_protection: { mass_kg: 12000, embedded: true }

  main-breakwater:
    kind: breakwater
    layers: # top down; points are [distance, elevation], from the sea to the harbour
      - name: armour
        top: [[-100, -12], [-54.25, -12], [-8, 6.5], [8, 6.5], [54.25, -12], [100, -12]]
        friction_deg: 45
        unit_weight_kn_m3: 16.5
        saturated_unit_weight_kn_m3: 20
      - { name: core, top: [[-46, -12], [-7, 3.5], [7, 3.5], [46, -12]], friction_deg: 41, unit_weight_kn_m3: 17, saturated_unit_weight_kn_m3: 20.5 }
      - { name: very dense sand, top: [[-100, -12], [100, -12]], friction_deg: 42, unit_weight_kn_m3: 20.5 }
    base_m: -35
    sea_level_m: 0
    least_slip_depth_m: 3
    armour: { mass_kg: 20000, density_kg_m3: 2400, embedded: true }
    crown_wall: { height_m: 1.5, width_m: 6 }
    allowed_scour_m: 4

  lee-breakwater:
    kind: breakwater
    layers:
      - name: armour
        top: [[-70, -10], [-32.5, -10], [-8, 4], [8, 4], [29, -10], [70, -10]]
        friction_deg: 44
        unit_weight_kn_m3: 16.5
        saturated_unit_weight_kn_m3: 19.5
      - { name: core, top: [[-28.5, -10], [-7.5, 2], [7.5, 2], [25.5, -10]], friction_deg: 41, unit_weight_kn_m3: 17, saturated_unit_weight_kn_m3: 20 }
      - { name: very dense sand, top: [[-70, -10], [70, -10]], friction_deg: 42, unit_weight_kn_m3: 20.5 }
    base_m: -30
    sea_level_m: 0
    least_slip_depth_m: 2
    armour: { mass_kg: 3000 }
    allowed_scour_m: 2

