# Seaside, Oregon, from reference data that belong to others and are not part of this project: terrain by the
# State of Oregon, buildings from IN-CORE, roads © OpenStreetMap contributors, the wave by Park and Cox.
# The residents are a random allocation. The delay, the floor area and the towers are illustrative.
name: seaside
title: Seaside, Oregon
sea_level_m: 0 # the terrain holds the sea as 0

terrain:
  - file: REFERENCE/elevation.asc

tsunami:
  - name: cascadia
    import:
      depth_m: { file: REFERENCE/max_depth.tif }
      arrival_s: { file: REFERENCE/arrival_s.tif }

assets:
  - file: REFERENCE/seaside_bldg_crs26910.shp
    kind: building
    columns: { id: guid, construction: struct_typ, storeys: no_stories }
    defaults: { floor_area_m2: 300 }
  - file: REFERENCE/shelter_locations.shp # assembly points on high ground
    values: { kind: { hor: building } }
    defaults: { refuge: designated }

evacuation:
  warning_s: 300
  reaction_s: 600
  people:
    - { file: REFERENCE/residents.csv, join: true, columns: { id: guid } }
  roads:
    - file: REFERENCE/road_network.shp
  roads_only: true # the terrain is too smooth to hold the rivers, which only the roads cross
  siting: { count: 5, tower_capacity: 200 }
