package tsunami

// A Shelf is a bathymetry profile: distances from the shore, rising, each with the sea bed's elevation.
// Depths are taken below the datum, which is near enough to the sea level beside 100 m.
type Shelf [][2]float64

// Slope returns the mean slope from the shore to 100 m depth (tan Φ of eq. 2-4), and true. If the
// profile ends sooner, it returns the mean slope to its last point, and false.
func (s Shelf) Slope() (float64, bool) {
	for i := 1; i < len(s); i++ {
		if a, b := s[i-1], s[i]; b[1] <= -OffshoreDepth && a[1] > -OffshoreDepth {
			return OffshoreDepth / (a[0] + (b[0]-a[0])*(a[1]+OffshoreDepth)/(a[1]-b[1])), true
		}
	}
	if len(s) < 2 {
		return 0, false
	}
	return max(-s[len(s)-1][1], 0) / s[len(s)-1][0], false
}

// ExpectsBore reports whether the tsunami should be taken to arrive as a bore (§2-2-3): the mean slope
// is 1/100 or flatter, or there is a reef. The code does not define a reef; here it is a flat within
// 5 m of the surface that reaches 200 m or more from the shore, and ends in a step of 1/20 or steeper.
func (s Shelf) ExpectsBore() bool {
	const reefDepth, reefWidth, stepSlope = 5.0, 200.0, 1.0 / 20
	if slope, _ := s.Slope(); slope <= 1.0/100 {
		return true
	}
	for i := 1; i < len(s); i++ {
		a, b := s[i-1], s[i]
		if a[1] >= -reefDepth && b[1] < -reefDepth && a[0] >= reefWidth && (a[1]-b[1])/(b[0]-a[0]) >= stepSlope {
			return true
		}
	}
	return false
}
