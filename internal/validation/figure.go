package main

import (
	"errors"
	"image/color"
	"os"
	"path/filepath"

	"gonum.org/v1/plot"
	"gonum.org/v1/plot/plotter"
	"gonum.org/v1/plot/vg"
	"gonum.org/v1/plot/vg/draw"
	"gonum.org/v1/plot/vg/vgimg"
)

// A panel draws the computed values as a line, and the reference as dots.
type panel struct {
	title, x, y         string
	computed, reference series
	// scattered draws the computed values as crosses.
	scattered bool
}

var computedColour = color.RGBA{R: 213, G: 94, A: 255}

// figure writes the section's picture, with two panels to a row, and links to it.
func (s *section) figure(reference string, panels ...panel) error {
	across := min(len(panels), 2)
	grid := make([][]*plot.Plot, (len(panels)+across-1)/across)
	for row := range grid {
		grid[row] = make([]*plot.Plot, across)
	}
	for k, p := range panels {
		var err error
		if grid[k/across][k%across], err = p.plot(); err != nil {
			return err
		}
	}
	picture := vgimg.NewWith(vgimg.UseWH(9*vg.Inch, vg.Length(len(grid))*2.5*vg.Inch), vgimg.UseDPI(96))
	const gap = 8
	canvases := plot.Align(grid, draw.Tiles{Rows: len(grid), Cols: across, PadX: gap, PadY: gap, PadTop: gap, PadRight: gap}, draw.New(picture))
	for k := range panels {
		grid[k/across][k%across].Draw(canvases[k/across][k%across])
	}
	name := "images/validation-" + s.name + ".png"
	s.say("![Computed in orange, %s in black](%s)\n\nOrange is computed, and black is %[1]s.", reference, name)
	if err := os.MkdirAll(filepath.Join(s.docs, "images"), 0o755); err != nil {
		return err
	}
	file, err := os.Create(filepath.Join(s.docs, name))
	if err != nil {
		return err
	}
	_, err = vgimg.PngCanvas{Canvas: picture}.WriteTo(file)
	return errors.Join(err, file.Close())
}

func (p panel) plot() (*plot.Plot, error) {
	drawn := plot.New()
	drawn.Title.Text, drawn.X.Label.Text, drawn.Y.Label.Text = p.title, p.x, p.y
	dots, err := plotter.NewScatter(plotter.XYs(p.reference))
	if err != nil {
		return nil, err
	}
	dots.Shape, dots.Radius = draw.CircleGlyph{}, 1.6
	if len(p.reference) > 150 {
		dots.Radius = 0.8
	}
	line, crosses, err := plotter.NewLinePoints(plotter.XYs(p.computed))
	if err != nil {
		return nil, err
	}
	line.Color, crosses.Color, crosses.Shape = computedColour, computedColour, draw.CrossGlyph{}
	if drawn.Add(dots); p.scattered {
		drawn.Add(crosses)
	} else {
		drawn.Add(line)
	}
	return drawn, nil
}
