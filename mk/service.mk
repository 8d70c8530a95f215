.PHONY: bench-tiles bench-clients fixture

bench-tiles: setup ## tiles of 100,000 assets, cold and warm, beside a plain ST_AsMVT query
	go test ./data/store -run '^$$' -bench TilesBesidePlainSQL -benchtime 1x

bench-clients: setup ## 200 clients for a minute while a run is published
	go test ./data/store -run '^$$' -bench ClientsDuringAPublication -benchtime 1x

fixture: build ## at a release, keep its database and study file for later versions' tests
	deploy/fixture.sh bin/portrisk
