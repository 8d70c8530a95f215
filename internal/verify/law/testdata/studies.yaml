# Small invented studies, on the coast of world_test.go. The notation:
#   2..6          a whole number in that range; with a decimal point, any number in it
#   one_of: [..]  one of the list's items; in a list, a drawn null is left out
#   key~30        a key that is there 30 times in 100
#   +name         keys that join those beside them; lists and maps of the same name are joined too
#   _times: 2     makes an item of one_of twice as likely; this and any other _name is left out
# A section is named for its kind. The inventory's rows are placed by "at", in metres east and north.
_parts:
  - &sand { unit_weight_kn_m3: 17.0..18.5, saturated_unit_weight_kn_m3: 19.0..21.0, friction_deg: 30.0..42.0, wall_friction_deg~80: 8.0..15.0 }
  - &clay { unit_weight_kn_m3: 16.5..18.0, saturated_unit_weight_kn_m3: 18.0..19.5, cohesion_kpa: 30.0..90.0 }
  - &armour { mass_kg: 1500..30000, density_kg_m3~50: 2300..2700, embedded~50: true }
  - &fault
    top_centre: [60, 24.993]
    top_depth_m: 100
    strike_deg: 90
    dip_deg: 30.0..40.0
    length_m: { one_of: [1000, 1000, 1000, 1000, 4000] } # the longest reaches beyond the terrain
    width_m: 1000
    slip_m: 10.0..32.0
  - &pile_sand { model: sand, effective_unit_weight_kn_m3: 8.5..10.5, friction_deg: 29.0..40.0, k_kn_m3~30: 6000..30000 }
  - &pile_clay { model: { one_of: [soft_clay, stiff_clay] }, effective_unit_weight_kn_m3: 7.0..9.0, undrained_strength_kpa: 25.0..150.0, eps50~30: 0.005..0.02 }
  - &tested
    thickness_m: 5.0..11.0
    unit_weight_kn_m3: 18.5..20.5
    shear_wave_velocity_m_s: 200..380
    spt_n: { one_of: [8..24, 25..50, 40..55, 40..55] }
    fines_percent~80: 3.0..30.0
    grain_size_mm~30: 0.1..0.6
  - &grade { one_of: [S1, S2, A, A, B, C] }
  - &building
    kind: building
    site: port
    value: 1000000
    risk_category~80: 1..4
    +frame~90:
      one_of:
        - { construction: { one_of: [concrete, steel, masonry, wood] } }
        - { construction: concrete, hazus_type: { one_of: [C1, C2] } }
    +design:
      one_of:
        - { code_level~80: { one_of: [pre, low, moderate, high] } }
        - { _times: 2, design_base_shear_kn: 3000..22000, code_level~30: high }
        - { shaking_curves: surveyed }
    storey_height_m~70: 2.8..4.0
    width_m~90: 12.0..30.0
    floor_area_m2~90: 200..700
    closure_ratio~40: 0.7..1.0
    weight_kn~90: 30000..60000
    live_load_kn~40: 1000..8000
    lateral_capacity_kn~60: 3000..60000
    overstrength~50: 1.5..3.0
    wall_capacity_kn_m~85: 100..2500
    impact_capacity_kn~85: 500..9000
    member_stiffness_kn_m~40: 20000..200000
    foundation_depth_m~90: 1.5..12.0
    foundation_soil~60: { one_of: [loose, cohesive, rock] }
    equipment_elevation_m~20: 3.0..12.0
    people: 20..200

name: drawn
sea_level_m: -0.2..0.2
terrain: [{ file: coast.asc, crs: "EPSG:4326" }]
manning~50: 0.02..0.04
reliability:
  trials: 400
  target_beta~30: { static: 1.5..3.0, level-1~50: 0.5..2.0 }
  liquefied_damage_degree~20: 2..3
  spreads~15: { foundation_strength: { cv: 0.08..0.2 } }
loss:
  retrofit: none
  repair_ratios~15: { quay: [0.1..0.2, 0.4..0.6, 0.9..1.1], building: [0.1..0.2, 0.4..0.6, 0.9..1.1] }
  shortest_return_period_years~15: 5..30

sites:
  port:
    one_of:
      - { soil_class: { one_of: [I, II, III, IV] }, liquefiable~60: false }
      - _times: 2
        water_table_depth_m: 1.0..5.0
        spt_energy_percent~25: 50.0..75.0
        layers:
          - *tested
          - one_of: [*tested, *tested, { thickness_m: 3.0..8.0, unit_weight_kn_m3: 20, shear_wave_velocity_m_s: 280..400, liquefiable: false }]
          - { thickness_m: 14.0..22.0, unit_weight_kn_m3: 20.0..21.0, shear_wave_velocity_m_s: 350..600, plasticity_index: 15.0..35.0 }
        rock: { shear_wave_velocity_m_s: 760..1100, unit_weight_kn_m3: 22, damping_percent~70: 1 }

+earthquakes:
  one_of:
    - _times: 2
      earthquake:
        - { name: level-1, level: 1, pga_g: 0.06..0.22, magnitude~90: 6.0..7.5, return_period_years~30: 60..110, allowable_displacement_m~15: 0.05..0.18 }
        - { name: level-2, level: 2, pga_g: 0.23..0.55, magnitude~90: 6.8..7.8, kv~20: 0.03..0.12, source~60: { one_of: [crustal, subduction] }, distance_km~30: 10..60 }
    - bedrock_hazard_curve:
        - { return_period_years: 25, pga_g: 0.04..0.08 }
        - { return_period_years: 150, pga_g: 0.14..0.2 }
        - { return_period_years: 2475, pga_g: 0.35..0.6 }
      earthquake:
        - { name: level-1, level: 1, magnitude: 6.0..7.5 }
        - { name: level-2, level: 2, magnitude: 6.8..7.8, return_period_years~50: 400..900 }
records~55:
  - { file: example/records/synthetic-1.at2 }
  - { one_of: [null, { file: example/records/synthetic-2.at2 }] }
  - { file: example/records/synthetic-4.at2 }
  - { file: example/records/synthetic-6.at2 }

+tsunamis~55:
  tsunami:
    - name: wave
      return_period_years~85: 1500..5000
      +rise~50: { one_of: [{ sea_level_rise_m: 0.1..0.6 }, { sea_level_rise_mm_per_year: 2.0..8.0, design_life_years~70: 50..100 }] }
      +source:
        one_of:
          - { runup_m: 2.0..9.0, bore~40: { one_of: [true, false] } }
          - { amplitude_m: 0.6..2.5, period_s~70: 600..2400 }
          - { _times: 2, simulation: { faults: [*fault], duration_s: 900 }, runup_m~25: 2.0..6.0, urban~50: false }
          - import:
              depth_m: { file: depth.asc, crs: "EPSG:4326" }
              unsheltered~50: true
              velocity_m_s: { file: velocity.asc, crs: "EPSG:4326" }
              arrival_s: { file: arrival.asc, crs: "EPSG:4326" }
  probabilistic~25:
    duration_s: 900
    sea_level_rise_m~50: 0.1..0.5
    tides~30: [{ weight: 0.5, level_m: -0.1..0.1 }, { weight: 0.5, level_m: -1.2..-0.6 }]
    +events:
      one_of:
        - _times: 3
          scenarios: [{ name: often, annual_rate: 0.0005..0.004, faults: [*fault] }, { name: seldom, annual_rate: 0.0001..0.0008, faults: [*fault] }]
        - sources:
            - name: zone
              strike_deg: 90
              dip_deg: 30
              rigidity_gpa: 1 # so that a rupture as small as this coast slips by metres
              recurrence: [{ weight: 1, magnitudes: [{ magnitude: 5.6..6.1, annual_rate: 0.0003..0.003 }] }]
              positions: [{ weight: 1, top_centre: [60, 24.989] }]
              depths: [{ weight: 1, top_depth_m: 200 }]
  debris~40: [{ file: debris.json }]
  evacuation:
    arrival_s~75: { wave: 700..1500 }
    warning_s~70: 60..400
    reaction_s~70: 60..400
    speed_m_s~60: 0.8..1.5
    climb_m_s~40: 0.1..0.4
    speeds_m_s: []
    least_safe_area_m2~30: 3000..30000
    use_unverified_refuges~30: true
    default_cover~30: { one_of: [road, developed, light_brush, heavy_brush] }
    people: [{ file: people.json }]
    +roads~50: { roads: [{ file: roads.json }], roads_only~30: { one_of: [true, false] }, lost_bridges~40: [west] }

+town~60:
  buildings:
    design_category_2~30: { one_of: [true, false] }
    shaking_curves: { surveyed: { moderate_g: 0.3..0.5, extensive_g: 0.8..1.2, complete_g: 1.8..2.5, beta: 0.6 } }
  inventory:
    - { id: H, at: [-300..300, 240..700], storeys~90: 1..4, +columns: *building, +low~15: { ground_m: 1.0..4.0 } }
    - { id: R, at: [100..300, 260..420], storeys~95: 3..8, +columns: *building, refuge: { one_of: [designated, designated, candidate] }, refuge_capacity~60: 50..400 }
    - one_of:
        - null
        - { id: W, kind: barrier, site: port, at: [-1400, 235, 1400, 235], crest_elevation_m: 5.0..16.0, wall_capacity_kn_m~90: 500..9000, foundation_depth_m~95: 3.0..12.0, impact_capacity_kn~95: 500..9000, weight_kn: 1000, design_base_shear_kn~90: 500..3000 }
        - { id: E, kind: equipment, site: port, at: [0, 300..600], equipment_elevation_m: 3.0..12.0, risk_category~70: 2..4 }

+structure:
  one_of:
    - _times: 2
      inventory: [{ id: Q, kind: quay, section: quay, site: port, at: [-60, 190, 60, 190], value: 1000000, grade: *grade }]
      analyses~12: [{ asset: Q, scenario: level-2, displacement_m: 0.05..1.2, tilt_deg~60: 0.5..7.0 }]
      sections:
        quay:
          kind: quay
          base_elevation_m: -7
          blocks:
            - height_m: 4
              width_m: 9.5..15.0
              cells~25: { share: 0.4..0.6, length_m: 3, open~40: true, fill: { unit_weight_kn_m3: 18, saturated_unit_weight_kn_m3: 20 } }
            - { height_m: 3.5, front_m: 0.5, width_m: 7.0..9.0 }
            - { height_m: 2.5, front_m: 0.5, width_m: 4.0..7.0 }
          base_friction~50: 0.5..0.7
          joint_friction~50: 0.45..0.65
          shear_key_strength_kn_m~40: 50..400
          backfill: *sand
          backfill_layers~25: [{ thickness_m: 1.5..4.0, +soil: { one_of: [*sand, *clay] } }]
          rubble~35:
            +extent: { one_of: [{ fills_repose: true }, { width_m: 4.0..12.0 }] }
            +soil: { unit_weight_kn_m3: 18, saturated_unit_weight_kn_m3: 20, friction_deg: 42.0..45.0, wall_friction_deg: 15 }
          embedment~20: { thickness_m: 0.5..2.0, +soil: { one_of: [*sand, *clay] } }
          sea_level_m: -1.5
          residual_water_level_m: -1.4..-0.3
          surcharge_kpa: 5.0..30.0
          crane~25: { weight_kn_m: 50..250, rail_m: 2, horizontal_kn_m~60: 5..30, height_m~90: 1.0..5.0 }
          bollard~35: { pull_kn_m: 5..40, height_m~70: 0.2..0.6 }
          toe_protection~50: *armour
          pseudo_dynamic~5: { frequency_hz: 3, shear_wave_velocity_m_s: 225 }
          foundation~92:
            rock~10: true
            bed:
              thickness_m: 1.0..3.0
              stone_diameter_m: 0.1..0.33
              shoulder_m: 2.0..6.0
              raised~20: true
              unit_weight_kn_m3: 20
              friction_deg: 35.0..40.0
              cohesion_kpa~80: 10.0..20.0
            layers:
              - { thickness_m: 2.0..8.0, unit_weight_kn_m3: 20, friction_deg: 34.0..42.0 }
              - one_of: [null, { thickness_m: 0.3..8.0, unit_weight_kn_m3: 17, cohesion_kpa: 35.0..130.0, strength_cv~60: 0.08..0.3 }]
              - { unit_weight_kn_m3: 21, friction_deg: 34.0..42.0, cohesion_kpa~70: 20.0..60.0 }
    - inventory: [{ id: B, kind: breakwater, section: breakwater, site: port, at: [-1400, -50, 900, -50], value: 1000000, grade: *grade }]
      analyses~12: [{ asset: B, scenario: level-2, settlement_m: 0.3..7.0 }]
      sections:
        breakwater:
          kind: breakwater
          layers:
            - top: [[-80, -10], [-44.0..-34.0, -10], [-5, 5], [5, 5], [32.0..44.0, -10], [80, -10]]
              friction_deg: 41.0..46.0
              unit_weight_kn_m3: 16.5
              saturated_unit_weight_kn_m3: 20
            - { top: [[-28, -10], [-3, 2.5], [3, 2.5], [28, -10]], friction_deg: 37.0..42.0, unit_weight_kn_m3: 17, saturated_unit_weight_kn_m3: 20 }
            - one_of: [null, { top: [[-80, -10], [80, -10]], cohesion_kpa: 20.0..90.0, unit_weight_kn_m3: 16.5 }]
            - { top: [[-80, -10.4], [80, -10.4]], friction_deg: 34.0..42.0, unit_weight_kn_m3: 20 }
          base_m: -30
          sea_level_m: 0
          least_slip_depth_m: 2.0..3.0
          loads~25: [{ from_m: -4, to_m: 4, pressure_kpa: 5.0..30.0 }]
          static_factor_of_safety~25: 1.2..1.5
          settlement_limits~20: [0.3..0.5, 0.8..1.0, 1.3..1.5]
          liquefied_strength_kpa~25: 2.0..15.0
          armour~85: *armour
          crown_wall~40: { height_m: 1.0..2.0, width_m: 3.0..7.0, unit_weight_kn_m3~50: 22.0..24.0, friction~50: 0.5..0.7 }
          allowed_overtopping_m~50: 0.5..3.0
          allowed_scour_m~85: 1.5..6.0
    - inventory: [{ id: D, kind: dolphin, section: dolphin, site: port, at: [0, 40], value: 1000000, grade: *grade }]
      analyses~12: [{ asset: D, scenario: level-2, displacement_m: 0.05..1.5 }]
      sections:
        dolphin:
          kind: dolphin
          pile:
            diameter_m: 0.9..1.4
            wall_m: 0.018..0.04
            youngs_modulus_kpa: 200000000
            yield_strength_kpa: 280000..420000
            free_length_m: 13
            embedment_m: 17.0..24.0
            corrosion_m~60: 0.001..0.003
            segments~20: [{ length_m: 6, wall_m~70: 0.016..0.03, yield_strength_kpa~50: 280000..420000, corrosion_m~50: 0.002..0.004 }]
            compression_capacity_kn: 3000..12000
            tension_capacity_kn: 1500..6000
          head: { one_of: [free, free, fixed] }
          positions_m: { one_of: [[[0, 0]], [[0, -2], [0, 2]], [[0, 0], [4, 0]]] }
          cycles~25: 2..100
          soil:
            - { thickness_m: 3.0..8.0, +soil: { one_of: [*pile_sand, *pile_clay] } }
            - { thickness_m: 25, +soil: *pile_sand }
          head_elevation_m: 3
          deck_weight_kn: 100..900
          axial_load_kn~25: 50..400
          +deck~40: { deck_width_m: 3.0..8.0, deck_depth_m: 1.0..2.5 }
          +berthing:
            one_of:
              - { berthing_energy_knm: 30..250 }
              - ship:
                  { displacement_t: 4000..20000, length_m: 130, beam_m: 22, draught_m: 7, keel_clearance_m: 1.0..3.0, velocity_m_s: 0.08..0.16, share~40: 0.5..0.9 }
          abnormal_factor~85: 1.25..1.75
          fender~50: { curve_m_kn: [[0.3, 300..500], [0.7, 500..700]] }
          deflection_limit_m~40: 0.4..1.5
          mooring_force_kn~40: 50..600
          tsunami_importance~30: 1.0..1.25
          scour_protected~40: true
          damage_ductility~20: [1.2..1.8, 2.0..3.0]
