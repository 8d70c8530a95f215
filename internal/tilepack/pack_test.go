package tilepack

import (
	"testing"

	"github.com/portrisk/portrisk/internal/result"
	"github.com/portrisk/portrisk/structures"
)

func TestAnAssetThatOnlyARarerTsunamiReachesIsNotLowInThatScenario(t *testing.T) {
	a := &result.Asset{Tsunami: map[string]result.Flow{"dry": {Depth: new(0.0)}, "rare": {Depth: new(0.0), RarerDepth: new(1.2)}}}
	for name := range a.Tsunami {
		a.Checks = append(a.Checks, structures.Check{Name: "drag", Scenario: name}.Compare(0, 1))
	}
	if dry, rare := riskIn(a, "dry"), riskIn(a, "rare"); dry != structures.Low || rare != structures.Moderate {
		t.Errorf("it is %s where no wave reaches it, and %s where a rare one does", dry, rare)
	}
}
