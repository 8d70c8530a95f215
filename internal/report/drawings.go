package report

import (
	"encoding/base64"
	"encoding/json"
	"slices"
	"sync"

	"github.com/portrisk/portrisk/internal/result"
	"github.com/portrisk/portrisk/internal/web"
	"github.com/portrisk/portrisk/structures"
	"github.com/portrisk/portrisk/structures/breakwater"
	"github.com/portrisk/portrisk/structures/dolphin"
	"github.com/portrisk/portrisk/structures/quay"
)

// A Drawing is one picture of an asset.
type Drawing struct {
	Name  string // unique in the asset, and fit for a URL
	Title string

	canvas   *canvas
	language string
}

// SVG returns the drawing as a file that needs no other. In Persian it carries its font.
func (d Drawing) SVG() []byte {
	style := ""
	if d.language == "fa" {
		style = "<style>" + fontFace() + "</style>"
	}
	return []byte(d.canvas.svg(d.Title, style))
}

// fontFace is the CSS rule that embeds the map's font. It is empty in a program built without the map.
var fontFace = sync.OnceValue(func() string {
	font := web.Font()
	if font == nil {
		return ""
	}
	return "@font-face{font-family:Vazirmatn;font-weight:100 900;src:url(data:font/woff2;base64," + base64.StdEncoding.EncodeToString(font) + ")}"
})

// Drawings returns those of an asset, in "en" or "fa". An asset with no workings has none.
func Drawings(asset *result.Asset, scenarios []result.Scenario, language string) ([]Drawing, error) {
	w, err := wordsFor(language, scenarios)
	if err != nil {
		return nil, err
	}
	return w.drawings(asset), nil
}

// workings decodes one of an asset's details, whether it was just computed or read from the store.
func workings[T any](asset *result.Asset, name string) (found T, ok bool) {
	encoded, err := json.Marshal(asset.Details[name])
	return found, err == nil && string(encoded) != "null" && json.Unmarshal(encoded, &found) == nil
}

func (w words) drawing(name, title string, c *canvas) Drawing {
	return Drawing{Name: name, Title: title, canvas: c, language: w.Language}
}

func (w words) drawings(asset *result.Asset) []Drawing {
	all := []Drawing{}
	switch asset.Kind {
	case "quay":
		if d, ok := workings[quay.Details](asset, "structure"); ok && d.Section != nil {
			all = append(all, w.quayDrawings(d, asset.Checks)...)
		}
	case "breakwater":
		if d, ok := workings[breakwater.Details](asset, "structure"); ok && d.Section != nil {
			all = append(all, w.breakwaterDrawings(d)...)
		}
	case "dolphin":
		if d, ok := workings[dolphin.Details](asset, "structure"); ok {
			all = append(all, w.dolphinDrawings(d)...)
		}
	}
	curves, _ := workings[[]structures.Fragility](asset, "fragility")
	for _, f := range curves {
		if len(f.Levels) > 1 && len(f.Exceedance) == len(f.Levels) {
			all = append(all, w.fragilityDrawing(f, asset))
		}
	}
	return all
}

// fragilityDrawing draws the three curves, and marks the intensity of each scenario at the asset.
func (w words) fragilityDrawing(f structures.Fragility, asset *result.Asset) Drawing {
	ch := chart{across: w.say("axis." + f.Intensity), up: w.say("axis.probability")}
	hazard, reach := result.Earthquake, 0.0
	if f.Intensity == structures.TsunamiDepth {
		hazard = result.Tsunami
	}
	var marks []curve
	for _, s := range w.scenarios {
		intensity := asset.Earthquake[s.Name].SurfacePGA
		if hazard == result.Tsunami {
			intensity = asset.Tsunami[s.Name].Depth
		}
		if intensity != nil {
			reach = max(reach, *intensity)
			marks = append(marks, curve{w.scenario(s.Name), []point{{*intensity, 0}, {*intensity, 1}}, pen{series[(3+len(marks))%len(series)], 1.2, true}})
		}
	}
	// The curves are shown until the last is all but certain, and as far as every scenario.
	last := slices.IndexFunc(f.Exceedance, func(p [3]float64) bool { return p[2] > 0.995 })
	for i, level := range f.Levels {
		if last >= 0 && i > max(last, 1) && f.Levels[i-1] >= reach {
			break
		}
		for degree, chance := range f.Exceedance[i] {
			if i == 0 {
				ch.curves = append(ch.curves, curve{label: w.say("drawing.at_least", "degree", w.degree(structures.Degree(degree+2))), pen: pen{series[degree], 3.4 - float64(degree), false}})
			}
			ch.curves[degree].points = append(ch.curves[degree].points, point{level, chance})
		}
	}
	ch.curves = append(append(ch.curves, marks...), curve{points: []point{{0, 0}, {0, 1}}, pen: pen{muted, 0.8, false}})
	return w.drawing("fragility-"+hazard, w.say("drawing.fragility."+hazard), plot(w, 250, ch))
}

func (w words) degree(d structures.Degree) string { return w.say("degree." + d.String()) }
