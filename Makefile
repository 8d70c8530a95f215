# `make help` lists the targets. Those of one area, such as its benchmarks, are in mk/.
.DEFAULT_GOAL := build
.PHONY: build demo test lint setup test-setup web clean help

WEB := internal/web
GOLANGCI := .tools/golangci-lint-v2.12.2
COMMIT := $(shell git rev-parse --short HEAD 2>/dev/null)
LDFLAGS := -X github.com/portrisk/portrisk/internal/version.commit=$(COMMIT)
export CGO_ENABLED := 1

build: web ## build bin/portrisk, with the map in it
	go build -ldflags '$(LDFLAGS)' -o bin/portrisk ./cmd/portrisk

demo: build ## assess the example port and serve its map
	bin/portrisk demo

test: test-setup web ## run the tests, against PostGIS and Chromium
	go test -timeout 12m ./...

lint: web $(GOLANGCI) ## run go vet, golangci-lint, tsc and Biome
	go vet ./...
	$(GOLANGCI) run
	cd $(WEB) && npm run --silent typecheck && npm run --silent lint

setup: ## install the missing packages that building and running need
	@sh deploy/setup.sh

test-setup:
	@sh deploy/setup.sh test

web: $(WEB)/node_modules/.package-lock.json
	@cd $(WEB) && npm run --silent build

$(WEB)/node_modules/.package-lock.json: $(WEB)/package-lock.json | setup
	cd $(WEB) && npm ci --no-audit --no-fund

$(GOLANGCI):
	GOBIN=$(CURDIR)/.tools go install github.com/golangci/golangci-lint/v2/cmd/golangci-lint@$(subst .tools/golangci-lint-,,$@)
	mv .tools/golangci-lint $@

clean: ## remove what the build made
	rm -rf bin dist .tools $(WEB)/node_modules $(WEB)/static/app

help: ## list the targets
	@grep -hE '^[a-z-]+:.*## ' $(MAKEFILE_LIST) | sed -E 's/:.*## /\t/' | sort | expand -t 24

include $(wildcard mk/*.mk)
