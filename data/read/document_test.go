package read

import (
	"fmt"
	"reflect"
	"strings"
	"testing"

	"golang.org/x/text/encoding/unicode"
)

type testLayer struct {
	Name       string   `json:"name"`
	Thickness  float64  `json:"thickness_m" required:"true"`
	UnitWeight *float64 `json:"unit_weight_kn_m3"`
}

type testSite struct {
	Pile struct {
		Diameter float64 `json:"diameter_m"`
		Modulus  float64 `json:"youngs_modulus_kpa"`
	} `json:"pile"`
	Layers    []testLayer  `json:"layers"`
	Positions [][2]float64 `json:"positions_m"`
}

type testDocument struct {
	PGA     *Field              `json:"pga_g"`
	Sites   map[string]testSite `json:"sites"`
	Terrain []RasterFile        `json:"terrain"`
	Assets  []VectorFile        `json:"assets"`
}

const cleanDocument = `pga_g: 0.23
sites:
  harbour:
    pile: { diameter_m: 1.22, youngs_modulus_kpa: 200000000 }
    positions_m: [[0, 0], [3.6, 0]]
    layers:
      - name: sand
        thickness_m: 2.5
        unit_weight_kn_m3: 18
      - { name: clay, thickness_m: 4 }
`

func (d desk) decode(text string) (testDocument, error) {
	var into testDocument
	doc, err := Decode(d.put("study.yaml", text).Resolved, &into)
	if err == nil {
		err = doc.Report(nil)
	}
	return into, err
}

func (d desk) wantCleanDocument(text string) {
	d.Helper()
	site := testSite{Layers: []testLayer{{"sand", 2.5, new(18.0)}, {"clay", 4, nil}}, Positions: [][2]float64{{0, 0}, {3.6, 0}}}
	site.Pile.Diameter, site.Pile.Modulus = 1.22, 2e8
	got, err := d.decode(text)
	if want := (testDocument{PGA: &Field{Value: new(0.23)}, Sites: map[string]testSite{"harbour": site}}); err != nil || !reflect.DeepEqual(got, want) {
		d.Errorf("got %+v, %v", got, err)
	}
}

func TestEveryFormOfADocumentReadsAlike(t *testing.T) {
	for name, text := range map[string]string{
		"clean":            cleanDocument,
		"BOM and CRLF":     "\ufeff---\r\n" + strings.ReplaceAll(cleanDocument, "\n", "\r\n"),
		"UTF-16":           encoded(t, unicode.UTF16(unicode.LittleEndian, unicode.UseBOM), cleanDocument),
		"tabs":             strings.NewReplacer("  ", "\t", ": ", ":\t").Replace(cleanDocument),
		"tabs then spaces": strings.NewReplacer("        ", "\t\t\t  ", "  ", "\t").Replace(cleanDocument),
		"numbers":          strings.NewReplacer("200000000", "2e8", "0.23", "۰٫۲۳", "2.5", `"2.5"`, "18", "+018.").Replace(cleanDocument),
		"aliases":          strings.NewReplacer("- name: sand", "- <<: &soil { name: sand, thickness_m: 4 }", "{ name: clay, thickness_m: 4 }", "{ <<: [*soil], name: clay }").Replace(cleanDocument),
	} {
		t.Run(name, func(t *testing.T) { newDesk(t).wantCleanDocument(text) })
	}
}

func TestListsComeFromTables(t *testing.T) {
	d := newDesk(t)
	d.put("log.csv", "Boring 3\nName;From (m);To (m);Unit weight (kN/m³)\nsand;0;2,5;18\nclay;2,5;6,5;\n")
	d.put("piles.csv", "x (cm),y (cm)\n0,0\n360,0\n")
	text := strings.Replace(strings.Split(cleanDocument, "layers:")[0], "[[0, 0], [3.6, 0]]", "{ file: piles.csv }", 1) + "layers: { file: log.csv }\n"
	d.wantCleanDocument(text)
	d.put("log.csv", "from,to\n0,2\n3,4\n")
	_, err := d.decode(text)
	wantRefusal(t, err, "log.csv:3", "ends at 2 m")
	d.put("log.csv", "thickness,unit weight\n2,18\n2,1800\n")
	_, err = d.decode(text)
	wantRefusal(t, err, "log.csv:3", "kg/m³")
}

func TestRecordsComeFromSheets(t *testing.T) {
	d := newDesk(t)
	rows := [][]any{
		{"Site", "harbour", "# from the 1998 survey"}, {"pile.Diameter (mm)", 1220}, {"pile.youngs modulus (GPa)", "۲۰۰"}, {"positions_m", "[[0, 0], [3.6, 0]]"},
		{}, {"layers"}, {"نام", "Thickness (m)", "unit_weight_kn_m3"}, {"sand", "2,5", 18}, {"clay", 4},
	}
	const text = "pga_g: 0.23\nsites: { file: port.xlsx }\n"
	d.book("port.xlsx", map[string][][]any{"BH1": rows, "quay": {{"section", "other"}}})
	d.wantCleanDocument(text)
	rows[1][0], rows[8][1] = "pile.diameter_m", "thick"
	d.book("port.xlsx", map[string][][]any{"BH1": rows})
	_, err := d.decode(text)
	wantRefusal(t, err, "port.xlsx[BH1]:2: sites.harbour.pile.diameter_m", "mm", "port.xlsx[BH1]:9")
}

func TestAllProblemsAreReportedWithTheirLines(t *testing.T) {
	_, err := newDesk(t).decode(strings.NewReplacer("0.23", "230", "1.22", "1220", "200000000", "200000", "thickness_m: 2.5", "thickness: 2.5", "18", "1800").Replace(cleanDocument))
	wantRefusal(t, err, ":1: pga_g: is 230, which looks like cm/s² (gal); if it is, write 0.2345", ":4: sites.harbour.pile.diameter_m: is 1220, which looks like mm; if it is, write 1.22",
		"MPa", `:8: sites.harbour.layers.0.thickness: is not a known key (did you mean "thickness_m"?)`, ":9: ", "kg/m³; if it is, write 17.65")
}

func TestUnusualButTrueValuesPass(t *testing.T) {
	for key, value := range map[string]float64{
		"pga_g": 2.7, "pile.diameter_m": 0.02, "soil.0.effective_unit_weight_kn_m3": 1.5, "layers.0.unit_weight_kn_m3": 0.3, "wall_friction_deg": 0,
		"period_s": 2, "amplitude_m": 0.01, "perimeter_wall_m": 120, "pile.youngs_modulus_kpa": 3e6, "faults.0.top_depth_m": 0,
	} {
		if slip := unitSlip(key, value); slip != "" {
			t.Errorf("%s %s", key, slip)
		}
	}
}

func TestDocumentLimits(t *testing.T) {
	laughs := "a0: &a0 [1, 1, 1, 1, 1, 1, 1, 1, 1]\n"
	var wide strings.Builder
	for k := 1; k < 30; k++ {
		laughs += fmt.Sprintf("a%d: &a%[1]d [%s1]\n", k, strings.Repeat(fmt.Sprintf("*a%d, ", k-1), 9))
	}
	for k := range maxKeys + 1 {
		fmt.Fprintf(&wide, "k%d: 1\n", k)
	}
	for _, c := range [][2]string{
		{laughs, "aliases written out"},
		{"a: &a 1\nb: [" + strings.Repeat("*a, ", maxAliases+1) + "]", "10000 aliases"},
		{"sites: &a { harbour: *a }", "inside its own anchor"},
		{"sites: *a", "no anchor"},
		{"sites: " + strings.Repeat("[", 10_000), "nested"},
		{strings.Repeat("- ", 10_000), "nested"},
		{"a: [" + strings.Repeat("1,", maxTokens/2) + "]", "words and marks"},
		{wide.String(), "keys side by side"},
		{strings.Repeat("#", maxDocumentBytes+1), "limit"},
		{"pga_g: 0.2\npga_g: 0.3\n", "study.yaml:2"},
		{"sites:\n    a:\n\t  pile: {}\n", "depends on a tab's width"},
		{"# nothing\n", "one YAML document"},
	} {
		_, err := newDesk(t).decode(c[0])
		wantRefusal(t, err, c[1])
	}
}
