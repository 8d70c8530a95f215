package emergency

import (
	"slices"

	"github.com/portrisk/portrisk/structures/building"
)

// findRefuges lists the candidates, and decides which of them people are sent to.
func (e *exodus) findRefuges(sites []*site) {
	e.Refuges = []Refuge{}
	for _, s := range sites {
		verdict := e.verdictOn(s)
		if verdict == nil {
			continue
		}
		at := e.run.Projection.Inverse(pointOn(s.shape))
		r := Refuge{ID: s.ID, Name: s.Name, Lon: at[0], Lat: at[1], Refuge: *verdict, ClimbTime: verdict.Climb / *e.keys.Climb, site: s}
		r.Checks = nil // they stand with the asset
		r.InUse, r.InDoubt = e.wanted(r), r.doubt() != ""
		if r.InUse && (r.Capacity == nil || *r.Capacity == 0) {
			r.InUse, r.Reasons = false, append(slices.Clip(r.Reasons), "nobody is sent to it, as it has no known room; give refuge_capacity or floor_area_m2")
		}
		if s.building.Designated && !r.InUse && r.Status != building.DryGround {
			e.run.Warnf("%s: nobody is sent to the designated refuge %s, which is %s: %s", e.Scenario, s.ID, r.Status, r.Reasons[0])
		}
		e.Refuges = append(e.Refuges, r)
	}
	e.dropRepeats()
}

// verdictOn returns a site's verdict as a refuge from this tsunami and from the probabilistic one, or nil if it is no candidate.
func (e *exodus) verdictOn(s *site) *building.Refuge {
	w := s.workings(e.Scenario)
	if w == nil || w.Refuge == nil {
		return nil
	}
	if e.land.rare == nil {
		return w.Refuge
	}
	verdict, changed := w.Refuge.Worse(s.workings(e.land.rare.scenario.Name).verdict)
	if changed {
		verdict.Reasons = append(slices.Clip(verdict.Reasons), "the probabilistic tsunami is worse here, and governs")
	}
	return &verdict
}

// wanted reports whether the study would send people to a refuge. A dry one is a destination where the
// ground around it is none, or a wave that reached it would save more people than one that did not.
func (e *exodus) wanted(r Refuge) bool {
	if r.Status != building.DryGround {
		return r.Status == building.Designated || e.keys.UseUnverified && r.Status.Standing()
	}
	i, j, mapped := e.land.frame.Cell(pointOn(r.site.shape))
	return r.Capacity != nil && (r.site.building.Designated || e.keys.UseUnverified) && mapped && !e.land.Safe[j*e.land.NX+i]
}

// doubt says why those whom a refuge shelters do not count as saved, or is "" if they do.
func (r Refuge) doubt() string {
	switch b := r.site.building; {
	case r.Status == building.Unverified:
		return r.Reasons[0]
	case text(r.site.Asset, "refuge") == "":
		return "the inventory does not mark it as a refuge"
	case b.Places == nil:
		return "the inventory gives no refuge_capacity"
	case b.FloorArea == 0:
		return "the inventory gives no floor_area_m2 or footprint"
	}
	return ""
}
