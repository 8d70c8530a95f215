package geo

import (
	"fmt"
	"math"
	"math/cmplx"

	"github.com/paulmach/orb"
	"github.com/paulmach/orb/project"
)

// A Projection is the transverse Mercator projection of WGS 84 with its origin at (Lon, Lat) and a
// scale of 1 there. Its scale errs by 0.012 % at 100 km east or west of the origin.
type Projection struct {
	Lon float64 `json:"lon"`
	Lat float64 `json:"lat"`
}

const (
	degree          = math.Pi / 180
	flattening      = 1 / 298.257223563
	n1              = flattening / (2 - flattening) // the third flattening, and its powers
	n2, n3          = n1 * n1, n1 * n1 * n1
	rectifiedRadius = 6378137 / (1 + n1) * (1 + n2/4 + n2*n2/64)
)

// Krüger's series to the third order, which is good to a millimetre.
var (
	toPlane    = [3]float64{n1/2 - 2*n2/3 + 5*n3/16, 13*n2/48 - 3*n3/5, 61 * n3 / 240}
	fromPlane  = [3]float64{-n1/2 + 2*n2/3 - 37*n3/96, -n2/48 - n3/15, -17 * n3 / 480}
	toGeodetic = [3]float64{2*n1 - 2*n2/3 - 2*n3, 7*n2/3 - 8*n3/5, 56 * n3 / 15}
)

func kruger(z complex128, coefficients [3]float64) complex128 {
	sum := z
	for k, c := range coefficients {
		sum += complex(c, 0) * cmplx.Sin(complex(float64(2*k+2), 0)*z)
	}
	return sum
}

// plane returns northing + i·easting, in radii, of a point lon degrees east of the central meridian.
func plane(lon, lat float64) complex128 {
	e, sin := 2*math.Sqrt(n1)/(1+n1), math.Sin(lat*degree)
	t := math.Sinh(math.Atanh(sin) - e*math.Atanh(e*sin))
	north := math.Atan2(t, math.Cos(lon*degree))
	east := math.Atanh(math.Sin(lon*degree) / math.Hypot(1, t))
	return kruger(complex(north, east), toPlane)
}

// Forward turns a longitude and latitude into metres east and north of the origin.
func (p Projection) Forward(lonLat orb.Point) orb.Point {
	z := plane(lonLat[0]-p.Lon, lonLat[1]) - plane(0, p.Lat)
	return orb.Point{rectifiedRadius * imag(z), rectifiedRadius * real(z)}
}

// Inverse undoes Forward. Longitudes run on from the origin's, so that a shape across the 180th
// meridian stays in one piece: they may pass ±180°.
func (p Projection) Inverse(xy orb.Point) orb.Point {
	z := kruger(complex(xy[1]/rectifiedRadius, xy[0]/rectifiedRadius)+plane(0, p.Lat), fromPlane)
	conformal := math.Asin(math.Sin(real(z)) / math.Cosh(imag(z)))
	lon := math.Atan2(math.Sinh(imag(z)), math.Cos(real(z)))
	return orb.Point{p.Lon + lon/degree, real(kruger(complex(conformal, 0), toGeodetic)) / degree}
}

// ToMetres returns a projected copy of a geometry in longitude and latitude.
func (p Projection) ToMetres(g orb.Geometry) orb.Geometry {
	return project.Geometry(orb.Clone(g), p.Forward)
}

// ToDegrees undoes ToMetres.
func (p Projection) ToDegrees(g orb.Geometry) orb.Geometry {
	return project.Geometry(orb.Clone(g), p.Inverse)
}

// Proj4 returns the projection as PROJ and GDAL write it.
func (p Projection) Proj4() string {
	return fmt.Sprintf("+proj=tmerc +lat_0=%.10f +lon_0=%.10f +k=1 +x_0=0 +y_0=0 +datum=WGS84 +units=m +no_defs", p.Lat, p.Lon)
}
