package store

import (
	"context"
	"encoding/json"
	"fmt"
	"maps"
	"slices"
	"strings"

	"github.com/lib/pq"
	"github.com/paulmach/orb"

	"github.com/portrisk/portrisk/internal/result"
	"github.com/portrisk/portrisk/internal/valid"
)

// A Page picks part of a list. A Limit of 0 sets none.
type Page struct{ Limit, Offset int }

// An AssetQuery picks and orders assets. Its zero value picks all, in the order of the inventory.
type AssetQuery struct {
	IDs, Kinds, Risks []string
	Text              string     // to find in the id or name, in any case
	Bound             *orb.Bound // its west lies east of its east if it spans the 180th meridian
	Sort              string     // "risk" or "ratio", the worst first; "id", "name" or "kind"; after "-", reversed
	Page
	Checks, Details bool // whether to read these
}

// riskOrder ranks an unknown risk above any that is known to pass.
const riskOrder = `array_position('{severe,high,unknown,moderate,low}'::text[], risk)`

var assetOrders = map[string]string{
	"risk": riskOrder + `, ratio DESC NULLS FIRST`, "-risk": riskOrder + ` DESC, ratio NULLS LAST`,
	"ratio": `ratio DESC NULLS LAST`, "-ratio": `ratio NULLS LAST`,
	"id": `id`, "-id": `id DESC`, "name": `name`, "-name": `name DESC`, "kind": `kind`, "-kind": `kind DESC`,
}

// Assets returns a page of a run's assets, and how many match in all.
func (s *Store) Assets(ctx context.Context, run *Run, query AssetQuery) ([]result.Asset, int, error) {
	order := `position`
	if query.Sort != "" {
		var problems valid.Problems
		if problems.OneOf("sort", query.Sort, slices.Sorted(maps.Keys(assetOrders))...); len(problems) > 0 {
			return nil, 0, problems
		}
		order = assetOrders[query.Sort] + `, position`
	}
	f := newFilter(run)
	f.oneOf("id", query.IDs)
	f.oneOf("kind", query.Kinds)
	f.oneOf("risk", query.Risks)
	f.within(query.Bound)
	if query.Text != "" {
		f.and(`strpos(lower(id COLLATE "default" || E'\n' || name), lower(%s)) > 0`, storable(query.Text))
	}
	assets, err := collect(ctx, s.db, func(a *result.Asset) []any {
		return []any{fromJSON{a}, fromShape[orb.Geometry]{&a.Geometry}, fromJSON{&a.Checks}, fromDetails{a}}
	}, fmt.Sprintf(`SELECT record, ST_AsEWKB(geom), CASE WHEN %t THEN checks END, CASE WHEN %t THEN details END
		FROM assets WHERE %s ORDER BY %s %s`, query.Checks, query.Details, f.where, order, query.sql()), f.args...)
	if err != nil {
		return nil, 0, err
	}
	total, err := s.count(ctx, run, "assets", f)
	return assets, total, err
}

// Asset returns one asset with its checks and details.
func (s *Store) Asset(ctx context.Context, run *Run, id string) (*result.Asset, error) {
	assets, _, err := s.Assets(ctx, run, AssetQuery{IDs: []string{id}, Checks: true, Details: true})
	if err != nil {
		return nil, err
	}
	if len(assets) == 0 {
		return nil, fmt.Errorf("asset %q: %w", id, ErrNotFound)
	}
	return &assets[0], nil
}

// fromDetails scans an asset's details, and leaves each as JSON.
type fromDetails struct{ asset *result.Asset }

func (d fromDetails) Scan(column any) error {
	var details map[string]json.RawMessage
	if err := (fromJSON{&details}).Scan(column); err != nil || details == nil {
		return err
	}
	d.asset.Details = make(map[string]any, len(details))
	for name, value := range details {
		d.asset.Details[name] = value
	}
	return nil
}

// A FeatureQuery picks features. Its zero value picks all.
type FeatureQuery struct {
	Layer    string
	Scenario string // with the features that hold for all scenarios
	Bound    *orb.Bound
	Page
}

// Features returns a page of a run's features, in the order that they were added, and how many match in all.
func (s *Store) Features(ctx context.Context, run *Run, query FeatureQuery) ([]result.Feature, int, error) {
	f := newFilter(run)
	if query.Layer != "" {
		f.and(`layer = %s`, storable(query.Layer))
	}
	if query.Scenario != "" {
		f.oneOf("scenario", []string{query.Scenario, ""})
	}
	f.within(query.Bound)
	features, err := collect(ctx, s.db, func(f *result.Feature) []any {
		return []any{&f.Layer, &f.Scenario, fromJSON{&f.Properties}, fromShape[orb.Geometry]{&f.Geometry}}
	}, `SELECT layer, scenario, properties, ST_AsEWKB(geom) FROM features WHERE `+f.where+` ORDER BY position `+query.sql(), f.args...)
	if err != nil {
		return nil, 0, err
	}
	total, err := s.count(ctx, run, "features", f)
	return features, total, err
}

// count counts the rows that pass a filter. It fails if the run has gone, which must not read as "none".
func (s *Store) count(ctx context.Context, run *Run, table string, f *filter) (total int, err error) {
	err = s.db.QueryRowContext(ctx, `SELECT (SELECT count(*) FROM `+table+` WHERE `+f.where+`) FROM runs WHERE id = $1`, f.args...).Scan(&total)
	return total, missing(err, "run %d", run.ID)
}

func (p Page) sql() string {
	return fmt.Sprintf(`LIMIT nullif(%d, 0) OFFSET %d`, max(p.Limit, 0), max(p.Offset, 0))
}

// A filter is a WHERE clause with its arguments, of which the first is the run.
type filter struct {
	where string
	args  []any
}

func newFilter(run *Run) *filter { return &filter{`run = $1`, []any{run.ID}} }

// and adds a condition, with a verb for each argument.
func (f *filter) and(condition string, args ...any) {
	places := make([]any, len(args))
	for i, arg := range args {
		f.args = append(f.args, arg)
		places[i] = fmt.Sprintf("$%d", len(f.args))
	}
	f.where += " AND " + fmt.Sprintf(condition, places...)
}

func (f *filter) oneOf(column string, values []string) {
	if len(values) > 0 {
		clean := make([]string, len(values))
		for i, value := range values {
			clean[i] = storable(value)
		}
		f.and(column+` = ANY(%s)`, pq.Array(clean))
	}
}

// within tries the box a turn to the east and west too, since stored longitudes may pass ±180°.
func (f *filter) within(b *orb.Bound) {
	if b == nil {
		return
	}
	east := b.Max[0]
	if east < b.Min[0] {
		east += 360
	}
	var turns []string
	for _, turn := range []string{"", " - 360", " + 360"} {
		turns = append(turns, `ST_Intersects(geom, ST_MakeEnvelope(%[1]s::float8`+turn+`, %[2]s, %[3]s::float8`+turn+`, %[4]s, 4326))`)
	}
	f.and("("+strings.Join(turns, " OR ")+")", b.Min[0], b.Min[1], east, b.Max[1])
}
