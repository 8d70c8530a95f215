#!/bin/sh
# Builds dist/portrisk_VERSION_ARCH.deb from bin/portrisk, for the distribution that it was built on.
set -eu
if ! command -v dpkg-shlibdeps >/dev/null; then
	echo "Building the package needs Debian's dpkg-dev; install it with: apt-get install dpkg-dev" >&2
	exit 1
fi

umask 022
work=$(mktemp -d)
trap 'rm -rf "$work"' EXIT
root=$work/debian/portrisk

sh deploy/install.sh "$root/usr" >/dev/null
strip "$root/usr/bin/portrisk"
cp LICENSE "$root/usr/share/doc/portrisk/copyright"
install -D -m 644 -t "$root/lib/systemd/system" deploy/*.service
install -D -m 640 deploy/portrisk.env "$root/etc/default/portrisk"
install -D -m 755 -t "$root/DEBIAN" deploy/debian/postinst deploy/debian/prerm deploy/debian/postrm
echo /etc/default/portrisk >"$root/DEBIAN/conffiles"
(cd "$root" && find usr lib -type f -exec md5sum {} + >DEBIAN/md5sums)

# The count of commits stands before the hash, so that a later build is always an upgrade.
version=$(bin/portrisk version | grep -oE '[0-9]+\.[0-9]+\.[0-9]+' | head -n 1)
if commit=$(git rev-parse --short HEAD 2>/dev/null); then
	version="$version+$(git rev-list --count HEAD).g$commit"
fi
architecture=$(dpkg --print-architecture)
postgres=$(find /usr/lib/postgresql -path '*/bin/postgres' | cut -d/ -f5 | sort -n | tail -n 1)
touch "$work/debian/control"
libraries=$(cd "$work" && dpkg-shlibdeps -O "$root/usr/bin/portrisk")

cat >"$root/DEBIAN/control" <<CONTROL
Package: portrisk
Version: $version
Architecture: $architecture
Maintainer: ${DEBFULLNAME:-portrisk contributors} <${DEBEMAIL:-root@localhost}>
Installed-Size: $(du -sk "$root" | cut -f1)
Depends: ${libraries#shlibs:Depends=}, adduser, gdal-bin, postgresql-$postgres, postgresql-$postgres-postgis-3, postgresql-$postgres-postgis-3-scripts
Section: science
Priority: optional
Description: tsunami and earthquake hazard zoning for ports
 portrisk maps the hazard of a port, checks its quays, breakwaters, dolphins
 and refuges against it, plans the evacuation, and serves the results as a
 map, vector tiles and an API.
CONTROL

rm -f dist/portrisk_*.deb
dpkg-deb --root-owner-group -Zxz -z3 --build "$root" "dist/portrisk_${version}_$architecture.deb"
