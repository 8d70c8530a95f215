package simulate

import (
	"bytes"
	"fmt"
	"image"
	"image/color"
	"image/png"
	"math"
	"slices"

	"github.com/paulmach/orb"
	"github.com/paulmach/orb/project"

	"github.com/portrisk/portrisk/hazard/shallowwater"
	"github.com/portrisk/portrisk/internal/jobs"
)

const (
	filmFrames = 72
	filmPixels = 200 // along the longer side
	// shades is the number of colours on either side of the still sea.
	shades = 16
	// A shot holds centimetres above the still sea, or dry.
	dry = math.MinInt16
)

// filmColours run from the deepest trough, through the still sea, to the highest crest. They stay
// apart for the colour-blind.
var filmColours = [5]color.NRGBA{{8, 48, 107, 235}, {66, 146, 198, 220}, {226, 238, 244, 190}, {244, 135, 60, 220}, {140, 20, 20, 235}}

// A view is a picture's worth of places in the model, from the north-west, evenly spaced on a web map.
type view struct {
	Name          string
	Box           orb.Bound // in degrees
	Width, Height int
	X, Y          jobs.Floats
}

func newView(name string, box orb.Bound, sp space) view {
	flat := mapBound(box, project.WGS84.ToMercator)
	width, height := flat.Right()-flat.Left(), flat.Top()-flat.Bottom()
	v := view{Name: name, Box: box, Width: int(math.Ceil(filmPixels * width / max(width, height))), Height: int(math.Ceil(filmPixels * height / max(width, height)))}
	for row := range v.Height {
		lat := project.Mercator.ToWGS84(orb.Point{0, flat.Top() - height*(float64(row)+0.5)/float64(v.Height)})[1]
		for column := range v.Width {
			p := sp.fromDegrees(orb.Point{box.Left() + (box.Right()-box.Left())*(float64(column)+0.5)/float64(v.Width), lat})
			v.X, v.Y = append(v.X, float32(p[0])), append(v.Y, float32(p[1]))
		}
	}
	return v
}

// A film is the sea's surface in one view through time.
type film struct {
	Name string `json:"name"`
	// Corners run clockwise from the north-west.
	Corners [4]orb.Point `json:"corners"`
	Width   int          `json:"width"`
	Height  int          `json:"height"`
	Times   []float64    `json:"times_s"`
	Colours []colourStop `json:"colours"`
	Frames  [][]byte     `json:"frames,omitempty"` // PNG
}

type colourStop struct {
	Height float64 `json:"height_m"` // above the still sea
	Colour string  `json:"colour"`
}

type camera struct {
	view
	model *shallowwater.Model
	times []float64
	shots [][]int16
}

func newCameras(views []view, m *shallowwater.Model) (cameras []*camera) {
	for _, v := range views {
		cameras = append(cameras, &camera{view: v, model: m})
	}
	return cameras
}

// shoot takes a picture if one is due.
func (c *camera) shoot(time float64, water func(orb.Point) (elevation, depth float64)) {
	const visible = 0.02 // m
	if time < c.model.Duration*float64(len(c.times))/filmFrames-1e-6 {
		return
	}
	shot := make([]int16, len(c.X))
	for k := range shot {
		elevation, depth := water(orb.Point{float64(c.X[k]), float64(c.Y[k])})
		if shot[k] = dry; depth > visible {
			shot[k] = int16(math.Round(100 * min(max(elevation-c.model.SeaLevel, -300), 300)))
		}
	}
	c.times, c.shots = append(c.times, math.Round(time)), append(c.shots, shot)
}

// develop colours the pictures on one scale, which all but the most extreme pixels fit.
func (c *camera) develop() (film, error) {
	peaks := make([]int16, len(c.X))
	for _, shot := range c.shots {
		for k, height := range shot {
			if height != dry {
				peaks[k] = max(peaks[k], height, -height)
			}
		}
	}
	peaks = append(slices.DeleteFunc(peaks, func(peak int16) bool { return peak == 0 }), 1)
	slices.Sort(peaks)
	scale := math.Ceil(float64(peaks[len(peaks)*9/10])/10) * 10
	b := c.Box
	f := film{Name: c.Name, Corners: [4]orb.Point{b.LeftTop(), b.Max, b.RightBottom(), b.Min}, Width: c.Width, Height: c.Height, Times: c.times}
	for k, colour := range filmColours {
		f.Colours = append(f.Colours, colourStop{scale * float64(k-2) / 200, fmt.Sprintf("#%02x%02x%02x", colour.R, colour.G, colour.B)})
	}
	picture, encoder := image.NewPaletted(image.Rect(0, 0, c.Width, c.Height), palette()), png.Encoder{CompressionLevel: png.BestSpeed}
	for _, shot := range c.shots {
		for k, height := range shot {
			if picture.Pix[k] = 0; height != dry {
				picture.Pix[k] = uint8(1 + shades + min(max(int(math.Round(shades*float64(height)/scale)), -shades), shades))
			}
		}
		var encoded bytes.Buffer
		if err := encoder.Encode(&encoded, picture); err != nil {
			return f, err
		}
		f.Frames = append(f.Frames, encoded.Bytes())
	}
	return f, nil
}

// palette is clear for dry ground, and then blends filmColours.
func palette() color.Palette {
	const between = shades / 2
	colours := color.Palette{color.NRGBA{}}
	for shade := range 2*shades + 1 {
		stop := min(shade/between, len(filmColours)-2)
		from, to, part := filmColours[stop], filmColours[stop+1], shade-stop*between
		blend := func(a, b uint8) uint8 { return uint8((int(a)*(between-part) + int(b)*part) / between) }
		colours = append(colours, color.NRGBA{blend(from.R, to.R), blend(from.G, to.G), blend(from.B, to.B), blend(from.A, to.A)})
	}
	return colours
}
