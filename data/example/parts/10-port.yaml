# An invented port on the Makran coast. Its terrain, structures, people and prices are all invented.
# Edit this file, then: portrisk check study.yaml && portrisk run study.yaml && portrisk serve
name: example
title: Example Port (invented)
description: An invented port on the Makran coast. Nothing here describes a real place.
vertical_datum: mean high water
sea_level_m: 0 # mean high water on that datum
manning: 0.03

terrain: # later files win where they overlap; the finest is the area that is assessed
  - { file: terrain/gulf.asc, crs: "EPSG:4326" }
  - { file: terrain/shelf.asc, crs: "EPSG:4326" }
  - { file: terrain/harbour.asc, crs: "EPSG:4326" }

