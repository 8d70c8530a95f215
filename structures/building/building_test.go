package building

import (
	"encoding/json"
	"fmt"
	"math"
	"os"
	"strings"
	"testing"

	"pgregory.net/rapid"

	"github.com/portrisk/portrisk/internal/testenv"
	"github.com/portrisk/portrisk/structures"
)

func flood() Flood {
	return Flood{Scenario: "design", Depth: 4, Elevation: 6, Simulated: true, Drag: new(3000.0), Buoyancy: new(9000.0), Impact: 600, Scour: 3.7}
}

func sound() Building {
	return Building{
		RiskCategory: 3, Construction: Concrete, Storeys: 5, StoreyHeight: 3.5, FloorArea: 465, Weight: 30000,
		LateralCapacity: 9000, ImpactCapacity: 1000, FoundationDepth: new(10.0),
	}
}

// The oracle is Code 859, §1-1 and §2-1-2.
func TestRequirement(t *testing.T) {
	for _, c := range []struct {
		b                   Building
		depth               float64
		applies, simulation bool
	}{
		{Building{RiskCategory: 1}, 5, false, false},
		{Building{Storeys: 2}, 5, false, false},
		{Building{Storeys: 2, AuthorityAsks: true}, 5, true, false},
		{Building{Storeys: 1, AuthorityAsks: true}, 5, false, false},
		{Building{RiskCategory: 3}, 1, false, false},
		{Building{RiskCategory: 3}, 1.1, true, false},
		{Building{RiskCategory: 4}, 0, false, false},
		{Building{RiskCategory: 4}, 0.3, true, false},
		{Building{RiskCategory: 4}, 3.5, true, true},
		{Building{Designated: true}, 0.3, true, true},
	} {
		if got := c.b.Requirement(Flood{Depth: c.depth}); got.Applies != c.applies || got.SimulationRequired != c.simulation {
			t.Errorf("%+v: got %+v", c, got)
		}
	}
}

func TestRiskAndRefugeVerdicts(t *testing.T) {
	for name, c := range map[string]struct {
		change func(*Building, *Flood)
		risk   structures.Risk
		status RefugeStatus
	}{
		"sound":            {func(*Building, *Flood) {}, structures.Moderate, Verified},
		"designated":       {func(b *Building, _ *Flood) { b.Designated = true }, structures.Moderate, Designated},
		"dry":              {func(_ *Building, f *Flood) { *f = Flood{} }, structures.Low, DryGround},
		"no flow":          {func(_ *Building, f *Flood) { *f = Flood{Missing: "no data"} }, structures.Unknown, Unassessed},
		"a lower bound":    {func(_ *Building, f *Flood) { f.LowerBound = true }, structures.Unknown, Unverified},
		"liquefies":        {func(b *Building, _ *Flood) { b.Designated, b.Liquefies = true, true }, structures.Moderate, Unverified},
		"nothing known":    {func(b *Building, _ *Flood) { *b = Building{} }, structures.Unknown, Unassessed},
		"storeys alone":    {func(b *Building, _ *Flood) { *b = Building{Storeys: 8} }, structures.Unknown, Unverified},
		"tall timber":      {func(b *Building, _ *Flood) { *b = Building{Storeys: 8, Construction: Wood} }, structures.Severe, Unfit},
		"no velocity":      {func(_ *Building, f *Flood) { f.NoVelocity, f.Depth = true, 2 }, structures.Unknown, Unverified},
		"too low":          {func(b *Building, _ *Flood) { b.Storeys = 3 }, structures.Moderate, Unfit},
		"weak":             {func(b *Building, _ *Flood) { b.LateralCapacity = 2900 }, structures.Severe, Unfit},
		"floats":           {func(b *Building, _ *Flood) { b.Weight = 9900 }, structures.Severe, Unfit},
		"undermined":       {func(b *Building, _ *Flood) { b.FoundationDepth = new(0.0) }, structures.High, Unfit},
		"no foundation":    {func(b *Building, _ *Flood) { b.FoundationDepth = nil }, structures.Unknown, Unverified},
		"no width":         {func(b *Building, f *Flood) { f.Drag, b.Construction = nil, "" }, structures.Unknown, Unverified},
		"an unknown ship":  {func(_ *Building, f *Flood) { f.ImpactIncomplete = true }, structures.Unknown, Unverified},
		"wet equipment":    {func(b *Building, _ *Flood) { b.Equipment = new(5.9) }, structures.High, Unfit},
		"no simulation":    {func(b *Building, f *Flood) { b.RiskCategory, f.Simulated = 4, false }, structures.Unknown, Verified},
		"base shear":       {func(b *Building, _ *Flood) { b.LateralCapacity, b.DesignBaseShear, b.Overstrength = 0, 2001, 2 }, structures.Moderate, Unverified},
		"short base shear": {func(b *Building, _ *Flood) { b.LateralCapacity, b.DesignBaseShear, b.Overstrength = 0, 1999, 2 }, structures.Severe, Unfit},
	} {
		b, f := sound(), flood()
		c.change(&b, &f)
		if risk, governing := structures.Classify(b.Check(f), f.Depth > 0); risk != c.risk {
			t.Errorf("%s: the risk is %s by %+v, want %s", name, risk, governing, c.risk)
		}
		if r := b.Refuge(f); r.Status != c.status || len(r.Reasons) == 0 {
			t.Errorf("%s: the refuge is %s (%q), want %s", name, r.Status, r.Reasons, c.status)
		}
	}
}

func TestRefugeFloorsAndPeople(t *testing.T) {
	// 4 m of water and 3.5 m clear need the third floor, at 10.5 m; half of two floors holds 465 / 0.93.
	b, f := sound(), flood()
	if r := b.Refuge(f); r.SafeElevation != 9.5 || r.LowestFloor != 3 || r.Floors != 2 || r.Climb != 10.5 || math.Abs(*r.Capacity-500) > 1 || r.Provisional {
		t.Errorf("got %+v", r)
	}
	b.Places, f.Simulated = new(5000.0), false
	if r := b.Refuge(f); *r.Capacity > 1000 || !r.Provisional || !strings.Contains(strings.Join(r.Reasons, " "), "provisional") {
		t.Errorf("got %+v", r)
	}
}

func TestBarriersAndEquipment(t *testing.T) {
	for want, elevation := range map[structures.Status]*float64{structures.Pass: new(6.1), structures.Fail: new(5.9), structures.NotAssessed: nil} {
		if got := CheckEquipment(flood(), elevation)[0]; got.Status != want {
			t.Errorf("equipment: got %+v, want %s", got, want)
		}
		checks := CheckBarrier(flood(), elevation)
		if risk, _ := structures.Classify(checks, true); checks[0].Status != want || risk == structures.Moderate {
			t.Errorf("barrier: got %+v, want %s", checks, want)
		}
	}
}

func TestDamageIsADistribution(t *testing.T) {
	testenv.Property(t, func(t *rapid.T) {
		b := Building{Construction: rapid.SampledFrom([]Construction{Concrete, Steel, Masonry, Wood, Mixed}).Draw(t, "of"), Storeys: rapid.IntRange(0, 9).Draw(t, "storeys")}
		depth := rapid.Float64Range(0, 40).Draw(t, "depth")
		d, _ := b.Damage(depth)
		deeper, _ := b.Damage(depth + 0.1)
		sum := d.None + d.Minor + d.Moderate + d.Major + d.Complete + d.Lost()
		if !(math.Abs(sum-1) < 1e-12) || min(d.None, d.Minor, d.Moderate, d.Major, d.Complete, d.Collapsed, d.WashedAway) < 0 || deeper.Lost() < d.Lost() {
			t.Fatalf("got %+v", d)
		}
	})
	if d, _ := (Building{Construction: Steel}).Damage(math.Exp(1.4575 + 0.8938)); math.Abs(d.Lost()-0.8413) > 1e-4 {
		t.Errorf("one standard deviation above the median: got %g, want 0.8413", d.Lost())
	}
}

func TestCurvesMatchThePublishedTable(t *testing.T) {
	text, err := os.ReadFile(testenv.Reference(t, "data/fragility/fragility_suppasri.json"))
	var table struct{ Data []map[string]any }
	if err != nil || json.Unmarshal(text, &table) != nil || len(table.Data) != 11 {
		t.Fatal("the table cannot be read: ", err)
	}
	for _, row := range table.Data {
		name := row["taxonomy"].(string)
		b := Building{Construction: map[byte]Construction{'M': Mixed, 'S': Steel, 'B': Masonry, 'R': Concrete, 'W': Wood}[name[0]], Storeys: int(name[len(name)-1] - '0')}
		curves, _ := b.Fragility()
		for i, c := range curves {
			if c.Mu != row[fmt.Sprintf("D%d_mean", i+1)] || c.Sigma != row[fmt.Sprintf("D%d_stddev", i+1)] {
				t.Errorf("%s, state %d: got %+v", name, i+1, c)
			}
		}
	}
}

// The oracle is Code 859, §3-1-2: the equipment must clear the inundation elevation itself, and not 1.3 times it.
func TestARefugesEquipmentMustClearTheWater(t *testing.T) {
	b, design, raised := sound(), flood(), flood()
	b.Designated, raised.Depth, raised.Elevation, raised.Design = true, 5.8, 7.8, &design
	for elevation, want := range map[float64]RefugeStatus{1: Unfit, 5.9: Unfit, 6.1: Designated} {
		b.Equipment = &elevation
		if r := b.Refuge(raised); r.Status != want || strings.Contains(r.Reasons[0], "vital equipment") != (want == Unfit) {
			t.Errorf("with equipment at %g m it is %s: %q", elevation, r.Status, r.Reasons)
		}
	}
}
