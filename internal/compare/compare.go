// Package compare finds what changed between two runs of a study, and for which asset.
package compare

import (
	"context"
	"fmt"
	"slices"

	"github.com/portrisk/portrisk/data/store"
	"github.com/portrisk/portrisk/internal/result"
	"github.com/portrisk/portrisk/structures"
)

// A Comparison lists the differences between two runs.
type Comparison struct {
	Study  string `json:"study"`
	Before int64  `json:"before"`
	After  int64  `json:"after"`
	// Inputs holds the changed keys of the study file, files by checksum, and the program's version.
	Inputs []Change `json:"inputs"`
	// Assets holds those that differ: first the ones whose risk changed, then in the inventory's order.
	Assets    []Asset `json:"assets"`
	Unchanged int     `json:"unchanged_assets"`
}

// An Asset is what changed for one asset.
type Asset struct {
	ID     string `json:"id"`
	Name   string `json:"name"`
	Kind   string `json:"kind"`
	Change string `json:"change"` // "added", "removed" or "changed"
	// RiskBefore and RiskAfter are empty where the run lacks the asset.
	RiskBefore structures.Risk `json:"risk_before,omitempty"`
	RiskAfter  structures.Risk `json:"risk_after,omitempty"`

	Inputs  []Change `json:"inputs,omitempty"` // its own, its section's and its site's
	Hazards []Change `json:"hazards,omitempty"`
	Checks  []Check  `json:"checks,omitempty"`
}

// A Check is one whose status or ratio changed. An outcome is nil where the run lacks the check.
type Check struct {
	Name     string   `json:"name"`
	Part     string   `json:"part,omitempty"`
	Scenario string   `json:"scenario"`
	Before   *Outcome `json:"before"`
	After    *Outcome `json:"after"`
}

// An Outcome is a check's verdict in one run.
type Outcome struct {
	Status structures.Status `json:"status"`
	Ratio  *float64          `json:"ratio"`
}

// Stored compares a stored run with an earlier one of its study, or for 0 with the one before it.
func Stored(ctx context.Context, s *store.Store, before int64, after *store.Run) (*Comparison, error) {
	if before == 0 {
		runs, err := s.Runs(ctx, after.Study)
		if err != nil {
			return nil, err
		}
		i := slices.IndexFunc(runs, func(r store.Run) bool { return r.ID < after.ID })
		if i < 0 {
			return nil, fmt.Errorf("a run of %s before run %d, to compare it with: %w", after.Study, after.ID, store.ErrNotFound)
		}
		before = runs[i].ID
	}
	earlier, err := s.Run(ctx, after.Study, before)
	if err != nil {
		return nil, err
	}
	var runs [2]result.Run
	for i, stored := range []*store.Run{earlier, after} {
		runs[i].Summary = stored.Summary
		if runs[i].Assets, _, err = s.Assets(ctx, stored, store.AssetQuery{Checks: true}); err != nil {
			return nil, err
		}
		if runs[i].Inputs, err = s.Inputs(ctx, stored); err != nil {
			return nil, err
		}
	}
	return Runs(&runs[0], &runs[1]), nil
}

// Runs compares two runs. Results that differ by less than a thousandth count as the same, unless a verdict turns on it.
func Runs(before, after *result.Run) *Comparison {
	c := &Comparison{Study: after.Study, Before: before.ID, After: after.ID, Inputs: inputChanges(before, after), Assets: []Asset{}}
	earlier := map[string]*result.Asset{}
	for i := range before.Assets {
		earlier[before.Assets[i].ID] = &before.Assets[i]
	}
	for i := range after.Assets {
		now := &after.Assets[i]
		a := Asset{ID: now.ID, Name: now.Name, Kind: now.Kind, Change: "added", RiskAfter: now.Risk}
		if then := earlier[now.ID]; then != nil {
			delete(earlier, now.ID)
			a.Change, a.RiskBefore = "changed", then.Risk
			a.Inputs = append(changes(inventoryRow(then), inventoryRow(now), 0), changesUnder(c.Inputs, now)...)
			a.Hazards, a.Checks = changes(hazards(then), hazards(now), resultTolerance), checkChanges(then.Checks, now.Checks)
		}
		if a.RiskBefore == a.RiskAfter && len(a.Inputs)+len(a.Hazards)+len(a.Checks) == 0 {
			c.Unchanged++
		} else {
			c.Assets = append(c.Assets, a)
		}
	}
	for _, then := range before.Assets {
		if earlier[then.ID] != nil {
			c.Assets = append(c.Assets, Asset{ID: then.ID, Name: then.Name, Kind: then.Kind, Change: "removed", RiskBefore: then.Risk})
		}
	}
	keptRisk := func(a Asset) bool { return a.RiskBefore == a.RiskAfter }
	reclassed := slices.DeleteFunc(slices.Clone(c.Assets), keptRisk)
	c.Assets = append(reclassed, slices.DeleteFunc(c.Assets, func(a Asset) bool { return !keptRisk(a) })...)
	return c
}

// checkChanges pairs checks by name, part and scenario, and several of one such in their order.
func checkChanges(before, after []structures.Check) []Check {
	var changed []Check
	left := slices.Clone(before)
	for _, now := range after {
		c := Check{Name: now.Name, Part: now.Part, Scenario: now.Scenario, After: &Outcome{now.Status, now.Ratio}}
		i := slices.IndexFunc(left, func(then structures.Check) bool {
			return then.Name == now.Name && then.Part == now.Part && then.Scenario == now.Scenario
		})
		if i >= 0 {
			c.Before = &Outcome{left[i].Status, left[i].Ratio}
			left = slices.Delete(left, i, i+1)
		}
		if c.Before == nil || !c.Before.same(*c.After) {
			changed = append(changed, c)
		}
	}
	for _, then := range left {
		changed = append(changed, Check{Name: then.Name, Part: then.Part, Scenario: then.Scenario, Before: &Outcome{then.Status, then.Ratio}})
	}
	return changed
}

func (o Outcome) same(other Outcome) bool {
	if o.Ratio == nil || other.Ratio == nil {
		return o == other
	}
	return o.Status == other.Status && within(*o.Ratio, *other.Ratio, resultTolerance)
}
