package example

import (
	"math"

	"github.com/paulmach/orb"
	"github.com/paulmach/orb/planar"
	"gonum.org/v1/gonum/interp"

	"github.com/portrisk/portrisk/geo"
)

// origin is the middle of the port's waterfront. All places in this package are metres east and north
// of it. The sea lies to the south.
var origin = geo.Projection{Lon: 59.6, Lat: 25.38}

var (
	// harbourArea is what the finest grid covers.
	harbourArea = orb.Bound{Min: orb.Point{-2400, -1500}, Max: orb.Point{2400, 2400}}
	// reclamation is the level yard behind the quays, which stand along its southern edge.
	reclamation = orb.Bound{Min: orb.Point{-560, -150}, Max: orb.Point{560, 180}}
	// basin is dredged.
	basin = orb.Bound{Min: orb.Point{-620, -900}, Max: orb.Point{620, -150}}
	// shoal is the berths of the old quay and the fishing quay, which are dredged less deep.
	shoal = orb.Bound{Min: orb.Point{190, -185}, Max: orb.Point{560, -150}}
	// hill stands behind the town, which lies on the plain between it and the shore.
	hill = orb.Point{350, 1750}
	// creek is a tidal channel west of the town, from its mouth inland.
	creek = orb.LineString{{-1500, -200}, {-1480, 150}, {-1580, 420}, {-1500, 700}, {-1620, 980}}

	mainBreakwater = orb.LineString{{-800, -20}, {-800, -650}, {-450, -1050}, {300, -1080}}
	leeBreakwater  = orb.LineString{{780, 60}, {780, -560}, {560, -820}}
)

const (
	yardLevel   = 3.0
	basinLevel  = -11.0
	shoalLevel  = -6.5
	mainCrest   = 6.5
	leeCrest    = 4.0
	creekBed    = -1.5
	hillHeight  = 55.0
	hillRadius  = 520.0
	moundSlope  = 0.5
	moundHalfUp = 8.0 // half the width of a breakwater's crest
)

// crossShore is the elevation by distance inland of the natural shore: deep sea, shelf, beach and plain.
var crossShore = func() (profile interp.FritschButland) {
	_ = profile.Fit( // it reports no errors
		[]float64{-140e3, -90e3, -30e3, -14e3, -9e3, -1800, -700, -120, 0, 90, 500, 1300, 2400, 10e3, 60e3},
		[]float64{-3200, -2800, -1100, -260, -100, -20, -10, -2.5, 0, 2.2, 3.6, 9, 22, 120, 700})
	return profile
}()

// elevation returns the height of the ground or the sea bed at a place.
func elevation(p orb.Point) float64 {
	z := naturalGround(p)
	if basin.Contains(p) {
		z = min(z, basinLevel)
	}
	if shoal.Contains(p) {
		z = shoalLevel
	}
	if reclamation.Contains(p) {
		z = yardLevel
	}
	if harbourArea.Contains(p) {
		z = min(z, creekBed+math.Pow(planar.DistanceFrom(creek, p)/22, 2))
		z = max(z, mound(mainBreakwater, mainCrest, p), mound(leeBreakwater, leeCrest, p))
	}
	return z
}

func naturalGround(p orb.Point) float64 {
	x, y := p[0], p[1]
	bump := func(centre orb.Point, radius float64) float64 {
		return math.Exp(-planar.DistanceSquared(centre, p) / (radius * radius))
	}
	headland := (x - 1900) / 420
	shore := 60*math.Sin(x/700) - 420*math.Exp(-headland*headland) + 1500*(math.Cos(x/16e3)-1)
	inland := y - shore
	z := crossShore.Predict(inland)
	relief := 0.35*math.Sin(x/170+1)*math.Sin(y/230) + 0.2*math.Sin((x+y)/95)
	z += relief * math.Tanh(math.Abs(inland)/400)
	return z + hillHeight*bump(hill, hillRadius) + 28*bump(orb.Point{-1100, 2150}, 450) + 20*bump(orb.Point{1950, 150}, 260)
}

func mound(line orb.LineString, crest float64, p orb.Point) float64 {
	return crest - moundSlope*max(planar.DistanceFrom(line, p)-moundHalfUp, 0)
}
