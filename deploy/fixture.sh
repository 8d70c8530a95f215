#!/bin/sh
# Keeps a database and a study file of this version, which the tests of every later one must open.
# The study is the example on coarser terrain, with an edit. Usage: deploy/fixture.sh PROGRAM
set -eu
program=$1
work=$(mktemp -d)
trap 'rm -rf "$work"' EXIT
export PORTRISK_DATA_DIR="$work/data" DATABASE_URL='' GDAL_PAM_ENABLED=NO

"$program" init "$work/study" >/dev/null
for grid in "$work"/study/terrain/*.asc; do
	gdal_translate -q -of AAIGrid -outsize 16% 16% -r average -co DECIMAL_PRECISION=1 "$grid" "$work/coarse.asc"
	mv "$work/coarse.asc" "$grid"
done
echo 'asset_edits: asset-edits.geojson' >>"$work/study/study.yaml"
cat >"$work/study/asset-edits.geojson" <<'JSON'
{"type":"FeatureCollection","features":[
{"type":"Feature","geometry":{"type":"Point","coordinates":[59.6,25.385]},"properties":{"id":"added","kind":"building"}}
]}
JSON
"$program" run "$work/study/study.yaml" >/dev/null
"$program" token create fixture >/dev/null
"$program" token revoke fixture >/dev/null

out=internal/api/testdata/releases/$(grep -om1 '[0-9]*\.[0-9]*\.[0-9]\+' internal/version/version.go)
mkdir -p "$out"
"$program" backup "$out/database.backup"
chmod 644 "$out/database.backup"
cp "$work/study/study.yaml" "$out/study.yaml"
(cd data/store/migrations && sha256sum -- *.sql) >"$out/migrations.sha256"
