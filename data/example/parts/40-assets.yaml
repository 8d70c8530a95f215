
assets:
  - file: port.geojson
