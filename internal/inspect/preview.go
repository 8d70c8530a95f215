package inspect

import (
	"bytes"
	"fmt"
	"image"
	"image/color"
	"image/draw"
	"image/png"
	"math"
	"os"
	"path/filepath"
	"strings"

	"github.com/paulmach/orb"
	"github.com/paulmach/orb/clip"
	"github.com/paulmach/orb/planar"
	"golang.org/x/image/font"
	"golang.org/x/image/font/basicfont"
	"golang.org/x/image/math/fixed"

	"github.com/portrisk/portrisk/data/study"
	"github.com/portrisk/portrisk/internal/valid"
)

const (
	previewSide   = 1000 // pixels along the area's longer side
	captionHeight = 44
	mostLabels    = 60
)

var (
	noData     = color.RGBA{255, 0, 255, 255}
	assetInk   = color.RGBA{200, 30, 30, 255}
	coastInk   = color.RGBA{0, 0, 0, 255}
	shallowSea = color.RGBA{175, 215, 240, 255}
	deepSea    = color.RGBA{20, 70, 140, 255}
	lowLand    = color.RGBA{185, 210, 160, 255}
	highLand   = color.RGBA{175, 135, 95, 255}
)

// WritePreview draws the terrain, the coastline if one is given, and the assets, as a PNG file.
func WritePreview(s *study.Study, file string) error {
	if !strings.EqualFold(filepath.Ext(file), ".png") {
		return valid.Problems{{File: file, Message: "the preview is a PNG picture; give a name that ends in .png"}}
	}
	var encoded bytes.Buffer
	if err := png.Encode(&encoded, preview(s)); err != nil {
		return err
	}
	if err := os.WriteFile(file, encoded.Bytes(), 0o644); err != nil {
		return valid.Problems{{File: file, Message: fmt.Sprintf("cannot be written (%v); choose another place", err)}}
	}
	return nil
}

// A canvas is a picture of an area, in the study's metres, with north up.
type canvas struct {
	*image.RGBA
	area  orb.Bound
	pixel float64 // m
}

func preview(s *study.Study) image.Image {
	area := s.Ground.Bound()
	c := canvas{area: area, pixel: max(area.Right()-area.Left(), area.Top()-area.Bottom()) / previewSide}
	size := c.at(orb.Point{area.Right(), area.Bottom()})
	c.RGBA = image.NewRGBA(image.Rect(0, 0, max(size.X, 720), size.Y+captionHeight))
	draw.Draw(c, c.Rect, image.White, image.Point{}, draw.Src)
	described := describeArea(s)
	c.terrain(s, described, size)
	c.shape(s.Local(s.Coastline), coastInk, 0)
	for _, a := range s.Assets {
		place := clip.Geometry(area, s.Projection.ToMetres(a.Geometry))
		if place == nil {
			continue
		}
		if c.shape(place, assetInk, 1); len(s.Assets) <= mostLabels || a.Section != "" {
			c.text(c.at(place.Bound().Center()).Add(image.Pt(6, -6)), a.ID)
		}
	}
	b := described.Bounds
	c.text(image.Pt(8, size.Y+18), fmt.Sprintf("%s: lon %.4f to %.4f, lat %.4f to %.4f, %.3g km wide, north up", s.Name, b[0], b[2], b[1], b[3], (area.Right()-area.Left())/1000))
	c.text(image.Pt(8, size.Y+35), fmt.Sprintf("blue: sea to %.0f m; green to brown: land to %.0f m; magenta: no data; red: assets", described.Lowest, described.Highest))
	return c.RGBA
}

func (c canvas) at(p orb.Point) image.Point {
	return image.Pt(int((p[0]-c.area.Left())/c.pixel), int((c.area.Top()-p[1])/c.pixel))
}

// terrain tints by height and shades by the slope towards the north-west.
func (c canvas) terrain(s *study.Study, area Area, size image.Point) {
	step := max(c.pixel, s.Ground.DX)
	for y := range size.Y {
		for x := range size.X {
			p := orb.Point{c.area.Left() + (float64(x)+0.5)*c.pixel, c.area.Top() - (float64(y)+0.5)*c.pixel}
			z, ok := s.Ground.Sample(p)
			if !ok {
				c.SetRGBA(x, y, noData)
				continue
			}
			tint := blend(lowLand, highLand, math.Sqrt((z-s.SeaLevel)/(area.Highest-s.SeaLevel)))
			if z <= s.SeaLevel {
				tint = blend(shallowSea, deepSea, math.Sqrt((s.SeaLevel-z)/max(s.SeaLevel-area.Lowest, 1)))
			}
			if beside, ok := s.Ground.Sample(orb.Point{p[0] - step, p[1] + step}); ok {
				tint = blend(tint, coastInk, min(0.45, 1.5*(beside-z)/step))
			}
			c.SetRGBA(x, y, tint)
		}
	}
}

func blend(from, to color.RGBA, part float64) color.RGBA {
	part = min(1, max(0, part))
	mix := func(a, b uint8) uint8 { return uint8(float64(a) + part*(float64(b)-float64(a))) }
	return color.RGBA{mix(from.R, to.R), mix(from.G, to.G), mix(from.B, to.B), 255}
}

func (c canvas) dot(p orb.Point, ink color.RGBA, radius int) {
	draw.Draw(c, image.Rect(-radius, -radius, radius+1, radius+1).Add(c.at(p)), image.NewUniform(ink), image.Point{}, draw.Src)
}

func (c canvas) shape(g orb.Geometry, ink color.RGBA, radius int) {
	switch g := g.(type) {
	case orb.Point:
		c.dot(g, ink, radius+1)
	case orb.LineString:
		for k := 1; k < len(g); k++ {
			steps := math.Floor(planar.Distance(g[k-1], g[k])/c.pixel) + 1
			for n := 0.0; n <= steps; n++ {
				c.dot(orb.Point{g[k-1][0] + n/steps*(g[k][0]-g[k-1][0]), g[k-1][1] + n/steps*(g[k][1]-g[k-1][1])}, ink, radius)
			}
		}
	case orb.Ring:
		c.shape(orb.LineString(g), ink, 0)
	case orb.MultiPoint:
		each(c, g, ink, radius)
	case orb.MultiLineString:
		each(c, g, ink, radius)
	case orb.Polygon:
		each(c, g, ink, radius)
	case orb.MultiPolygon:
		each(c, g, ink, radius)
	}
}

func each[G orb.Geometry](c canvas, parts []G, ink color.RGBA, radius int) {
	for _, part := range parts {
		c.shape(part, ink, radius)
	}
}

func (c canvas) text(at image.Point, text string) {
	drawer := font.Drawer{Dst: c, Src: image.Black, Face: basicfont.Face7x13, Dot: fixed.P(at.X, at.Y)}
	drawer.DrawString(text)
}
