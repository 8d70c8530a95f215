.PHONY: fuzz-readers qgis

FUZZTIME ?= 1m

fuzz-readers: setup ## fuzz each parser of users' files for FUZZTIME
	for target in $$(go test ./data/read -list '^Fuzz' | grep ^Fuzz); do \
		go test ./data/read -run '^$$' -fuzz "^$$target$$" -fuzztime $(FUZZTIME) || exit 1; \
	done

qgis: setup ## have QGIS draw the vector tiles as bin/qgis.png and read the Features API; needs python3-qgis
	mkdir -p bin
	PORTRISK_QGIS_PICTURE=$(CURDIR)/bin/qgis.png go test ./internal/api -count 1 -run QGIS
