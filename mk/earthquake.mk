.PHONY: bench-sites

bench-sites: setup ## time the response of 100 sites to 7 records at 2 levels
	go test ./internal/assess/quake -run '^$$' -bench HundredSites -benchtime 1x
