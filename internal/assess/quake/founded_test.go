package quake

import (
	"testing"

	"github.com/portrisk/portrisk/data/study"
	"github.com/portrisk/portrisk/hazard/seismic"
)

func TestABoringContradictsRock(t *testing.T) {
	clay := study.Site{Column: seismic.Column{Layers: []seismic.Layer{{Thickness: 6, Velocity: 90}}, Rock: &seismic.Rock{Velocity: 900}}}
	if !soilAt(clay, 1) || soilAt(clay, 7) || !soilAt(study.Site{SoilClass: seismic.SoilIV}, 7) || soilAt(study.Site{}, 1) {
		t.Error("only the clay and class IV are soil")
	}
}
