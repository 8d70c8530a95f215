# An invented rubble mound. Points are [distance, elevation], from the sea to the harbour.
layers: # top down
  - { name: armour, top: [[-70, -10], [-34, -10], [-4, 5], [4, 5], [34, -10], [70, -10]], friction_deg: 45, unit_weight_kn_m3: 16.5, saturated_unit_weight_kn_m3: 20 }
  - { name: core, top: [[-28, -10], [-3, 2.5], [3, 2.5], [28, -10]], friction_deg: 40, unit_weight_kn_m3: 17, saturated_unit_weight_kn_m3: 20 }
  - { name: sea bed, top: [[-70, -10], [70, -10]], friction_deg: 37, cohesion_kpa: 5, unit_weight_kn_m3: 20 }
base_m: -30
sea_level_m: 0
least_slip_depth_m: 2.5
armour: { mass_kg: 10000, embedded: true }
crown_wall: { height_m: 1.5, width_m: 5 }
allowed_scour_m: 3

# What it meets. For the Level 1 checks alone, give just kh.
grade: C
earthquakes:
  - { scenario: level-1, level: 1, surface_pga_g: 0.18, kh: 0.095 }
  - { scenario: level-2, level: 2, surface_pga_g: 0.35, kh: 0.125 }
tsunamis:
  - { scenario: design, sea_level_m: 0, depth_m: 6, elevation_m: 6, velocity_m_s: 5 }
