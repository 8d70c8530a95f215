#!/bin/sh
# Installs portrisk from dist/'s package and then from a clone of this repository's last commit. Each must
# run the demo outside the checkout, with its map and its vector kernel. It removes what it installed.
set -eu
fail() {
	echo "FAIL: $*" >&2
	exit 1
}
[ "$(id -u)" -eq 0 ] || fail "installing a package needs root"
command -v curl >/dev/null || fail "this test needs curl"
if [ -e /usr/bin/portrisk ] || [ -e /var/lib/portrisk ] || [ -e /etc/default/portrisk ] || getent passwd portrisk >/dev/null; then
	fail "this machine has or had portrisk installed; test on another"
fi

checkout=$PWD
work=$(mktemp -d)
chmod 755 "$work"
server=""
stop() {
	if [ -n "$server" ]; then
		kill "$server" 2>/dev/null || true
		wait "$server" || true
	fi
	server=""
}
purge() {
	dpkg --purge portrisk >/dev/null 2>&1 || true
	if getent passwd portrisk >/dev/null; then deluser --quiet --system portrisk; fi
	rm -rf /var/lib/portrisk
}
trap 'stop; purge; rm -rf "$work"' EXIT
trap 'exit 1' INT TERM
cd "$work"
unset DATABASE_URL

# demo PROGRAM DATA_DIR [COMMAND THAT RUNS IT...]
demo() {
	program=$1 data=$2
	shift 2
	if grep -qw avx2 /proc/cpuinfo; then
		"$program" version | grep -q AVX || fail "$program has no vector kernel"
	fi
	"$@" "$program" demo --json --listen 127.0.0.1:0 --data-dir "$data" >url 2>log &
	server=$!
	waited=0
	until url=$(grep -oE 'http://[0-9.:]+' url); do
		if ! kill -0 "$server" 2>/dev/null || [ $((waited += 1)) -gt 600 ]; then
			fail "$program did not serve the demo: $(cat log)"
		fi
		sleep 1
	done
	for expected in "/ app/main.js" "/app/main.js maplibre" "/tiles/example.json inundation" "/api/v1/studies/example/assets/Q1 checks" \
		"/api/v1/studies/example/evacuation/summary makran"; do
		curl --fail --silent --noproxy '*' --output page "$url${expected% *}" || fail "$program does not serve ${expected% *}"
		grep -q "${expected#* }" page || fail "$program serves ${expected% *} without ${expected#* }"
	done
	stop
	: >url
	echo "ok: $program ran the demo"
}

: >url
DEBIAN_FRONTEND=noninteractive apt-get install -y -qq --no-install-recommends "$checkout"/dist/portrisk_*.deb >/dev/null
dpkg-deb --extract "$checkout"/dist/portrisk_*.deb unpacked # a slim system installs no documentation
for work_of_others in maplibre-gl github.com/paulmach/orb; do
	grep -q "$work_of_others" unpacked/usr/share/doc/portrisk/NOTICES.txt || fail "the notices lack $work_of_others"
done
if command -v systemd-analyze >/dev/null; then
	systemd-analyze verify /lib/systemd/system/portrisk.service /lib/systemd/system/portrisk-worker.service
fi
demo /usr/bin/portrisk /var/lib/portrisk setpriv --reuid portrisk --regid portrisk --init-groups --no-new-privs --reset-env
dpkg --purge portrisk >/dev/null
[ ! -e /usr/bin/portrisk ] || fail "purging the package left the program"
[ -n "$(ls /var/lib/portrisk)" ] || fail "purging the package removed the studies"
purge

git clone --quiet "file://$checkout" clone
make -C clone install PREFIX="$work/prefix" >log 2>&1 || fail "make install: $(cat log)"
mv clone moved
demo "$work/prefix/bin/portrisk" "$work/data" env
make -s -C moved uninstall PREFIX="$work/prefix"
[ -z "$(find "$work/prefix" -type f)" ] || fail "make uninstall left files"
