package read

import (
	"context"
	"errors"
	"fmt"
	"math"
	"regexp"
	"strconv"
	"strings"
	"sync"

	"github.com/paulmach/orb"

	"github.com/portrisk/portrisk/internal/gdal"
)

// Two coordinate systems that need no look-up.
const (
	LonLat = "EPSG:4326" // WGS 84 longitude and latitude, in that order
	Local  = "local"     // plain metres, nowhere on Earth
)

// A system is a coordinate reference system.
type system struct {
	definition string // as GDAL takes it
	name       string
	geographic bool
}

var (
	wgs84 = system{LonLat, "WGS 84", true}

	// GDAL would open any other string as a file or a URL.
	crsCode = regexp.MustCompile(`(?i)^(?:urn:ogc:def:crs:|https?://www\.opengis\.net/def/crs/)?(?:(EPSG|ESRI|OGC)[:/ ]+(?:[\d.]+[:/])?)?(\d{4,6}(?:\+\d{4,5})?|CRS84)$`)
	crsProj = regexp.MustCompile(`^\+proj=[-+\w .,=]+$`)
	crsWKT  = regexp.MustCompile(`(?s)^(?:PROJCS|GEOGCS|COMPD_CS|PROJCRS|GEOGCRS|GEODCRS|COMPOUNDCRS|BOUNDCRS)\[.*\]$`)
	wktHead = regexp.MustCompile(`\b(PROJCR?S|GEOGCR?S|GEODCRS)\["([^"]*)"`)

	knownSystems sync.Map // by code
)

// lookUpCRS understands the crs key: a code, a PROJ string, WKT or "local".
func lookUpCRS(ctx context.Context, text string) (system, error) {
	text = strings.TrimSpace(text)
	code := crsCode.FindStringSubmatch(strings.ToUpper(text))
	switch {
	case strings.EqualFold(text, Local):
		return system{definition: Local, name: "local metres"}, nil
	case code != nil && (code[2] == "4326" || code[2] == "CRS84"), strings.EqualFold(strings.ReplaceAll(text, " ", ""), "WGS84"):
		return wgs84, nil
	case code != nil && code[1] == "":
		text = "EPSG:" + code[2]
	case code != nil:
		text = code[1] + ":" + code[2]
	case !crsProj.MatchString(text) && !crsWKT.MatchString(text):
		return system{}, keyProblemf("crs", "is %.60q; give a code such as EPSG:32641, a PROJ string, WKT, or local", text)
	}
	if known, ok := knownSystems.Load(text); ok {
		return known.(system), nil
	}
	wkt, err := gdal.Command{Program: "gdalsrsinfo", Args: []string{"-o", "wkt2", text}}.Run(ctx)
	if _, failed := errors.AsType[gdal.Failure](err); err != nil && !failed {
		return system{}, err
	}
	s, ok := systemOf(string(wkt))
	if !ok {
		return system{}, keyProblemf("crs", "%.60q is not a known horizontal coordinate system; check the code", text)
	}
	if s.definition = text; code != nil {
		knownSystems.Store(text, s)
	}
	return s, nil
}

// systemOf understands the WKT that GDAL prints. It reports false for a system that has no place on Earth.
func systemOf(wkt string) (system, bool) {
	wkt = strings.TrimSpace(wkt)
	head := wktHead.FindStringSubmatch(wkt)
	if head == nil || strings.HasPrefix(head[2], "Undefined") { // GeoPackage's word for none
		return system{}, false
	}
	if strings.HasSuffix(wkt, `ID["EPSG",4326]]`) {
		return wgs84, true
	}
	return system{wkt, head[2], !strings.HasPrefix(head[1], "PROJ")}, true
}

// toLonLat turns points into longitude and latitude, in place.
func (s system) toLonLat(ctx context.Context, file Path, points []orb.Point) error {
	if s.definition == LonLat || len(points) == 0 {
		return nil
	}
	var input []byte
	for _, p := range points {
		input = fmt.Appendf(input, "%.15g %.15g\n", p[0], p[1])
	}
	const remedy = "check that crs is the system of the file's coordinates"
	out, err := file.run(ctx, gdal.Command{Program: "gdaltransform", Args: []string{"-s_srs", s.definition, "-t_srs", LonLat, "-output_xy"}, Stdin: input}, remedy)
	if err != nil {
		return err
	}
	fields := strings.Fields(string(out))
	for k := range 2 * len(points) {
		value := math.NaN()
		if len(fields) == 2*len(points) {
			value, err = strconv.ParseFloat(fields[k], 64)
		}
		if err != nil || !finite(value) {
			return file.problemf(0, "has coordinates outside the range of %s; %s", s.name, remedy)
		}
		points[k/2][k%2] = value
	}
	return nil
}

// nearLongitude adds whole turns to lon, to bring it within 180° of near.
func nearLongitude(lon, near float64) float64 { return lon + 360*math.Round((near-lon)/360) }

func finite(v float64) bool { return !math.IsNaN(v) && !math.IsInf(v, 0) }

// metresPerDegree is the length of a degree of a great circle.
const metresPerDegree = 111_195

// crsHint words the remedy for a file that names no CRS and has a point at p.
func crsHint(p orb.Point) string {
	if math.Abs(p[0]) <= 361 && math.Abs(p[1]) <= 91 {
		return "its coordinates look like degrees: if they are, add crs: EPSG:4326"
	}
	return fmt.Sprintf("its coordinates, such as %.0f, %.0f, are not degrees: add their system, as in crs: EPSG:32641 for UTM zone 41 north", p[0], p[1])
}
