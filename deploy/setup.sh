#!/bin/sh
# Installs the Debian or Ubuntu packages that portrisk needs and this machine lacks, saying so first.
#
#   deploy/setup.sh        to build and run
#   deploy/setup.sh test   and to test
set -eu

missing=""
need() { missing="$missing $*"; }
has() { command -v "$1" >/dev/null 2>&1; }

has_postgis() {
	for control in /usr/share/postgresql/*/extension/postgis.control; do
		version=$(basename "$(dirname "$(dirname "$control")")")
		[ -f "$control" ] && [ -x "/usr/lib/postgresql/$version/bin/postgres" ] && return 0
	done
	return 1
}

has cc && [ -f /usr/include/stdio.h ] || need gcc libc6-dev
has pkg-config || need pkg-config
pkg-config --exists geos 2>/dev/null || need libgeos-dev
has gdalwarp && has ogr2ogr || need gdal-bin
has node || need nodejs
has npm || need npm
[ -s /etc/ssl/certs/ca-certificates.crt ] || need ca-certificates
has_postgis || need postgresql postgresql-postgis
if [ "${1:-}" = test ]; then
	has chromium || has chromium-browser || has google-chrome || need chromium fonts-dejavu-core
fi

if [ -n "$missing" ]; then
	if ! has apt-get; then
		echo "portrisk needs the equivalents of these Debian packages; install them, then try again:$missing" >&2
		exit 1
	fi
	echo "portrisk needs these packages, and will now install them with apt-get:$missing"
	sudo=""
	if [ "$(id -u)" -ne 0 ]; then
		if ! has sudo; then
			echo "That needs root, and there is no sudo. As root, run: apt-get install$missing" >&2
			exit 1
		fi
		sudo=sudo
	fi
	$sudo apt-get update -qq
	if ! has_postgis; then
		# Name the packages of one version: that of a server that is already here, or else the default.
		version=$(find /usr/lib/postgresql -path '*/bin/postgres' 2>/dev/null | cut -d/ -f5 | sort -n | tail -n 1)
		if [ -z "$version" ] || ! apt-cache show "postgresql-$version-postgis-3" >/dev/null 2>&1; then
			version=$(apt-cache depends postgresql | sed -n 's/.*Depends: postgresql-\([0-9][0-9]*\)$/\1/p' | head -n 1)
		fi
		missing=$(echo "$missing" | sed "s/ postgresql postgresql-postgis/ postgresql-$version postgresql-$version-postgis-3 postgresql-$version-postgis-3-scripts/")
	fi
	# shellcheck disable=SC2086 # a list of packages
	$sudo env DEBIAN_FRONTEND=noninteractive apt-get install -y -qq --no-install-recommends $missing
fi

if [ "$(node -p 'parseInt(process.versions.node)')" -lt 18 ]; then
	echo "Building the map needs Node.js 18 or later, and this is $(node --version). Install a newer one, then try again." >&2
	exit 1
fi
