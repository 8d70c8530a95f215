package browser

import (
	"bytes"
	"flag"
	"image/png"
	"os"
	"path/filepath"
	"testing"
)

var pictures = flag.String("pictures", "", "write the manual's pictures of the example port into this folder")

const largestPicture = 250_000 // bytes

func TestPicturesForTheManual(t *testing.T) {
	if *pictures == "" {
		t.Skip("skipped: 'make pictures' draws them")
	}
	for _, picture := range []struct {
		name          string
		width, height int64
		view          string
	}{
		{"map", 1280, 660, "scenario=design&asset=Q3&map=13.45,25.3815,59.5950"},
		{"planner-place", 1200, 760, "scenario=makran&point=59.598,25.383&map=13.4,25.3790,59.5990"},
		{"planner-compare", 1200, 600, "scenario=makran&compare=design&layer=velocity&map=13,25.3770,59.5950"},
		{"emergency-sheet", 1100, 830, "view=emergency&scenario=design&sheet=1&sites=1"},
		{"emergency-phone", 390, 760, "view=emergency&scenario=design&lang=fa&point=59.598,25.383&map=14,25.3845,59.5985"},
		{"manager-table", 1280, 680, "view=assets&kind=quay&asset=Q3&tab=drawings&map=13.9,25.3770,59.6000"},
		{"manager-plan", 1200, 680, "view=assets&pane=plan&budget=3000000&map=13.9,25.3760,59.5980"},
	} {
		t.Run(picture.name, func(t *testing.T) {
			p := newPage(t, example(t), picture.width, picture.height)
			p.open("study=example&" + picture.view)
			shot, err := png.Decode(bytes.NewReader(p.screenshot()))
			must(t, err)
			var packed bytes.Buffer
			must(t, (&png.Encoder{CompressionLevel: png.BestCompression}).Encode(&packed, shot))
			if packed.Len() > largestPicture {
				t.Fatalf("the picture takes %d bytes; make it smaller", packed.Len())
			}
			must(t, os.WriteFile(filepath.Join(*pictures, picture.name+".png"), packed.Bytes(), 0o644))
		})
	}
}
