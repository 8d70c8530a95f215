#!/bin/sh
# Prints the licence of everything that is built into portrisk, and fails if a module has none.
set -eu

heading() { printf '\n%s\n%s\n\n' "==============================================================================" "$1"; }

cat <<TEXT
portrisk is under the Apache License 2.0. It holds the works below, each under its own licence. None is
modified, and the source of each Go module is to be had with: go mod download MODULE@VERSION

It also links to the system's GEOS (LGPL 2.1), and runs the system's GDAL (MIT), PostgreSQL (PostgreSQL
Licence) and PostGIS (GPL 2 or later) as separate programs. Their packages carry their own notices.
TEXT

heading "The Go standard library, $(go env GOVERSION)"
# Debian's Go keeps its licence with the documentation.
cat "$(go env GOROOT)/LICENSE" 2>/dev/null || cat "/usr/share/doc/golang-$(go env GOVERSION | sed -E 's/go([0-9]+\.[0-9]+).*/\1/')-go/copyright"

modules=$(go list -deps -f '{{with .Module}}{{if not .Main}}{{.Path}} {{.Version}} {{.Dir}}{{end}}{{end}}' ./cmd/portrisk)
echo "$modules" | sort -u | while read -r module version dir; do
	[ -n "$module" ] || continue
	files=$(cd "$dir" && find . -type f ! -name '*.go' ! -path '*/testdata/*' \
		\( -iname '*licen[cs]e*' -o -iname 'copying*' -o -iname 'notice*' -o -name PATENTS \) | sort)
	if [ -z "$files" ]; then
		echo "$module $version has no licence file, so it cannot be shipped" >&2
		exit 1
	fi
	echo "$files" | while read -r file; do
		heading "$module $version: ${file#./}"
		cat "$dir/$file"
	done
done

heading "The map's npm packages"
cat internal/web/static/app/notices.txt
