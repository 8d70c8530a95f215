#!/bin/sh
# Copies the built program and its manual under a prefix, or removes them. Only this step takes root, and
# only if the prefix needs it, so that the build stays the user's own.
#
#   deploy/install.sh PREFIX [remove]
set -eu
prefix=$1
doc=$prefix/share/doc/portrisk

existing=$prefix/bin
while [ ! -e "$existing" ]; do existing=$(dirname "$existing"); done
if [ ! -w "$existing" ]; then
	if [ "$(id -u)" -eq 0 ] || ! command -v sudo >/dev/null; then
		echo "$existing cannot be written; choose another place, as in: make install PREFIX=~/.local" >&2
		exit 1
	fi
	echo "$prefix needs root, so this step runs under sudo."
	exec sudo sh "$0" "$@"
fi

umask 022
rm -rf "$prefix/bin/portrisk" "$doc"
if [ "${2:-}" = remove ]; then
	exit 0
fi
install -D -m 755 bin/portrisk "$prefix/bin/portrisk"
install -D -m 644 -t "$doc" ./*.md LICENSE dist/NOTICES.txt
find docs -type f | while read -r page; do install -D -m 644 "$page" "$doc/$page"; done
echo "Installed $prefix/bin/portrisk. Try: portrisk demo"
