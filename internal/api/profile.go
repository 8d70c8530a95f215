package api

import (
	"math"
	"net/http"

	"github.com/paulmach/orb"
	"github.com/paulmach/orb/planar"

	"github.com/portrisk/portrisk/internal/result"
	"github.com/portrisk/portrisk/internal/valid"
)

// profileSteps is even, so that one sample is the point itself.
const profileSteps = 300

func init() {
	register(route{method: http.MethodGet, path: studyPath + "/profile", access: evacuees, costly: true, handle: (*Server).profile})
}

// A groundProfile is the ground and each tsunami along a line through a point. Null is not known.
type groundProfile struct {
	Run      int64                    `json:"run"`
	Bearing  float64                  `json:"bearing_deg"`
	SeaLevel float64                  `json:"sea_level_m"`
	Line     orb.LineString           `json:"line"`
	Distance []float64                `json:"distance_m"` // from the point, along the bearing
	Ground   []*float64               `json:"ground_m"`
	Tsunami  map[string]*waterProfile `json:"tsunami"`
}

type waterProfile struct {
	Depth     []*float64 `json:"depth_m"`
	Elevation []*float64 `json:"elevation_m"`
	Velocity  []*float64 `json:"velocity_m_s"`
}

func (s *Server) profile(w http.ResponseWriter, r *request) error {
	q := r.query()
	place := q.point()
	bearing, length := q.number("bearing_deg", math.NaN(), -360, 360), q.number("length_m", math.NaN(), 10, 100_000)
	if err := q.Err(); err != nil {
		return err
	}
	centre := inMetres(r.run, place)
	if math.IsNaN(centre[0] + centre[1]) {
		return valid.Problems{{Key: "lon", Message: "lies far from the study; give a point within its bounds"}}
	}
	if math.IsNaN(bearing + length) {
		landward, toCoast, err := s.fromCoast(r, centre)
		if err != nil {
			return err
		}
		if math.IsNaN(bearing) {
			bearing = landward
		}
		if math.IsNaN(length) {
			length = min(2*max(toCoast+300, 750), 100_000)
		}
	}
	answer := groundProfile{Run: r.run.ID, Bearing: math.Mod(bearing+360, 360), SeaLevel: r.run.SeaLevel, Tsunami: map[string]*waterProfile{}}
	east, north := math.Sincos(bearing * math.Pi / 180)
	points := make([]orb.Point, profileSteps+1)
	for k := range points {
		distance := length * float64(k-profileSteps/2) / profileSteps
		answer.Distance = append(answer.Distance, distance)
		points[k] = orb.Point{centre[0] + distance*east, centre[1] + distance*north}
	}
	answer.Line = orb.LineString{r.run.Projection.Inverse(points[0]), r.run.Projection.Inverse(points[profileSteps])}
	samples, err := s.sampleHazards(r.Context(), r.run, points)
	if err != nil {
		return err
	}
	for k := range points {
		answer.Ground = append(answer.Ground, samples.ground(k))
	}
	for _, scenario := range r.run.Scenarios {
		if scenario.Hazard != result.Tsunami {
			continue
		}
		water := &waterProfile{}
		for k := range points {
			flow := result.FlowFrom(samples.of(scenario.Name, k))
			water.Depth, water.Elevation, water.Velocity = append(water.Depth, flow.Depth), append(water.Elevation, flow.Elevation), append(water.Velocity, flow.Velocity)
		}
		answer.Tsunami[scenario.Name] = water
	}
	return writeJSON(w, answer)
}

// fromCoast returns the landward bearing of the shortest line between a point and the coast, and its
// length. With no coast, the line runs north.
func (s *Server) fromCoast(r *request, p orb.Point) (bearing, distance float64, err error) {
	coast, err := s.store.Coastline(r.Context(), r.run)
	if err != nil || len(coast) == 0 {
		return 0, 0, err
	}
	shore := nearestOn(r.run.Projection.ToMetres(coast).(orb.MultiLineString), p)
	bearing = math.Atan2(p[0]-shore[0], p[1]-shore[1]) * 180 / math.Pi
	samples, err := s.sampleHazards(r.Context(), r.run, []orb.Point{p})
	if err != nil {
		return 0, 0, err
	}
	if ground := samples.ground(0); ground != nil && *ground < r.run.SeaLevel {
		bearing += 180
	}
	return bearing, planar.Distance(p, shore), nil
}

func nearestOn(lines orb.MultiLineString, p orb.Point) orb.Point {
	nearest, least := p, math.Inf(1)
	for _, line := range lines {
		for i := 1; i < len(line); i++ {
			from, dx, dy := line[i-1], line[i][0]-line[i-1][0], line[i][1]-line[i-1][1]
			t := min(max(((p[0]-from[0])*dx+(p[1]-from[1])*dy)/(dx*dx+dy*dy), 0), 1)
			foot := orb.Point{from[0] + t*dx, from[1] + t*dy}
			if distance := planar.Distance(p, foot); distance < least {
				nearest, least = foot, distance
			}
		}
	}
	return nearest
}
