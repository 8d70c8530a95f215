# An invented block quay. Distances run landward from the toe.
base_elevation_m: -9
blocks: # bottom to top
  - { height_m: 3, front_m: 0, width_m: 11 }
  - { height_m: 3, front_m: 1, width_m: 10 }
  - { height_m: 3, front_m: 1, width_m: 8.5 }
  - { height_m: 3, front_m: 1, width_m: 6 }
backfill: { unit_weight_kn_m3: 18, saturated_unit_weight_kn_m3: 20, friction_deg: 38, wall_friction_deg: 15 }
sea_level_m: -1
residual_water_level_m: -0.4
surcharge_kpa: 20
bollard: { pull_kn_m: 15, height_m: 0.4 }
foundation:
  bed: { thickness_m: 2, stone_diameter_m: 0.25, shoulder_m: 4, unit_weight_kn_m3: 20, friction_deg: 35, cohesion_kpa: 20 }
  layers:
    - { unit_weight_kn_m3: 20, friction_deg: 40 }

# What it meets. For the Level 1 checks alone, give just kh.
grade: B
earthquakes:
  - { scenario: level-1, level: 1, surface_pga_g: 0.18, kh: 0.12 }
  - { scenario: level-2, level: 2, surface_pga_g: 0.35, kh: 0.16 }
tsunamis:
  - { scenario: design, sea_level_m: 0, depth_m: 3, elevation_m: 3, velocity_m_s: 4, trough_m: -2.5 }
