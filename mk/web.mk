.PHONY: pictures

pictures: test-setup web ## draw the manual's pictures of the map, from the example port
	go test ./internal/web/browser -count 1 -run Pictures -pictures $(CURDIR)/docs/images
