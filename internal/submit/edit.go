package submit

import (
	"context"
	"errors"
	"fmt"
	"maps"
	"slices"
	"strconv"

	"github.com/paulmach/orb"
	"github.com/paulmach/orb/geojson"

	"github.com/portrisk/portrisk/data/store"
	"github.com/portrisk/portrisk/data/study"
	"github.com/portrisk/portrisk/internal/valid"
)

// An Action is what an edit does to its asset.
type Action string

// The actions, as the audit log words them.
const (
	Add    Action = "add asset"
	Change Action = "change asset"
	Remove Action = "remove asset"
)

// A Request is one editor's change to one asset.
type Request struct {
	Study, Asset string
	Action       Action
	// Seen is the revision in which the editor last saw an asset that they change or remove.
	Seen int64

	Geometry orb.Geometry
	// Columns holds all of the asset's columns, by their names in an inventory.
	Columns map[string]any
}

// ErrStale is the error for an edit of an asset that has changed since its editor saw it.
var ErrStale = errors.New("the asset has changed since you read it; read it again once the study's jobs are done, and repeat your edit")

var (
	coreColumns = []string{"id", "name", "kind", "section", "site", "grade", "value"}
	// resultKeys come with an asset from the API, and are no part of an inventory.
	resultKeys = []string{"tsunami", "earthquake", "risk", "governing_check", "checks", "details", "attributes"}
)

// IDText returns an id that JSON gave as text or as a number, and "" for anything else.
func IDText(id any) string {
	if number, ok := id.(float64); ok {
		return strconv.FormatFloat(number, 'f', -1, 64)
	}
	text, _ := id.(string)
	return text
}

// Edit checks the study as the request leaves it, and queues it.
func (d *Desk) Edit(ctx context.Context, r Request) (store.Submission, error) {
	if r.Action != Remove {
		if err := r.normalise(); err != nil {
			return store.Submission{}, err
		}
	}
	for tries := 1; ; tries++ {
		job, err := d.receive(ctx, func(dir string) (store.Submission, error) { return d.edit(ctx, r, dir) })
		if !errors.Is(err, store.ErrSuperseded) || tries == 5 { // by an edit at another server
			return job, err
		}
	}
}

// normalise also takes an asset as the API gives it, with its results and its nested attributes.
func (r *Request) normalise() error {
	columns := map[string]any{}
	if attributes, ok := r.Columns["attributes"].(map[string]any); ok {
		maps.Copy(columns, attributes)
	}
	maps.Copy(columns, r.Columns)
	maps.DeleteFunc(columns, func(name string, value any) bool {
		return value == nil || value == "" || slices.Contains(resultKeys, name)
	})
	var problems valid.Problems
	for _, name := range slices.Sorted(maps.Keys(columns)) {
		switch columns[name].(type) {
		case string, float64, bool:
		default:
			problems.Addf(valid.Key("properties", name), "must be text, a number, true or false")
		}
	}
	if id, given := columns["id"]; given && IDText(id) != r.Asset {
		problems.Addf("properties.id", "is not %q; to rename an asset, add it anew and remove the old one", r.Asset)
	}
	if _, given := columns["removed"]; given {
		problems.Addf("properties.removed", "is not a column; remove an asset with DELETE")
	}
	if r.Asset == "" {
		problems.Addf("id", "is missing; give the asset one")
	}
	if r.Geometry == nil {
		problems.Addf("geometry", "is missing; give a point, line or polygon in longitude and latitude")
	}
	columns["id"], r.Columns = r.Asset, columns
	return problems.Err()
}

func (d *Desk) edit(ctx context.Context, r Request, dir string) (job store.Submission, err error) {
	latest, err := d.store.Revision(ctx, r.Study, 0)
	if err != nil {
		return job, err
	}
	if r.Action != Add {
		if changed, err := d.store.ChangedSince(ctx, r.Study, r.Asset, r.Seen); err != nil {
			return job, err
		} else if changed {
			return job, ErrStale
		}
	}
	file, err := d.store.Unpack(ctx, latest.Files, dir)
	if err != nil {
		return job, err
	}
	edits, err := openOverlay(dir, file)
	if err != nil {
		return job, err
	}
	if err := d.apply(ctx, r, edits); err != nil {
		return job, err
	}
	s, err := study.LoadWithin(ctx, dir, file)
	if err != nil {
		return job, err
	}
	if err := r.checkTaken(s); err != nil {
		return job, err
	}
	return d.store.SubmitEdit(ctx, store.Edit{Study: r.Study, Asset: r.Asset, Action: string(r.Action), Base: latest.ID, Files: filesOf(s)})
}

func (d *Desk) apply(ctx context.Context, r Request, edits *overlay) error {
	current, err := d.current(ctx, r, edits)
	switch {
	case err != nil:
		return err
	case r.Action == Add && current != nil:
		return fmt.Errorf("%w: an asset has the id %q already; choose another", store.ErrConflict, r.Asset)
	case r.Action != Add && current == nil:
		return fmt.Errorf("asset %q: %w", r.Asset, store.ErrNotFound)
	case r.Action == Remove:
		return edits.put(current.Geometry, map[string]any{"id": r.Asset, "kind": current.Properties["kind"], "removed": true})
	}
	return edits.put(r.Geometry, r.Columns)
}

// current returns the place and kind of the asset as the latest files have it, or nil. They differ from
// the published run's only by their edits.
func (d *Desk) current(ctx context.Context, r Request, edits *overlay) (*geojson.Feature, error) {
	if edited := edits.find(r.Asset); edited != nil {
		if edited.Properties["removed"] == true {
			return nil, nil
		}
		return edited, nil
	}
	run, err := d.store.Run(ctx, r.Study, 0)
	if err != nil {
		return nil, err
	}
	assets, _, err := d.store.Assets(ctx, run, store.AssetQuery{IDs: []string{r.Asset}})
	if err != nil || len(assets) == 0 {
		return nil, err
	}
	return &geojson.Feature{Geometry: assets[0].Geometry, Properties: map[string]any{"kind": assets[0].Kind}}, nil
}

// checkTaken requires that the study read all that the editor gave, so that a misspelt column is not dropped.
func (r Request) checkTaken(s *study.Study) error {
	if r.Action == Remove {
		return nil
	}
	var problems valid.Problems
	i := slices.IndexFunc(s.Assets, func(a study.Asset) bool { return a.ID == r.Asset })
	if i < 0 {
		problems.Addf("id", "is %q, which an inventory would spell otherwise; use plain letters and digits", r.Asset)
		return problems
	}
	for _, name := range slices.Sorted(maps.Keys(r.Columns)) {
		if _, taken := s.Assets[i].Attributes[name]; !taken && !slices.Contains(coreColumns, name) {
			problems.Addf(valid.Key("properties", name), "is not a column of an inventory%s", valid.Suggest(name, coreColumns))
		}
	}
	return problems.Err()
}
