package read_test

import (
	"fmt"
	"math"
	"os"
	"path/filepath"
	"strings"
	"testing"

	"github.com/portrisk/portrisk/data/read"
	"github.com/portrisk/portrisk/internal/testenv"
	"github.com/portrisk/portrisk/internal/valid"
)

// wave returns 200 samples of a dying cosine that peaks at the given value, in rows.
func wave(peak, offset float64, format string, perRow int) string {
	var text strings.Builder
	for i := range 200 {
		fmt.Fprintf(&text, format, offset+peak*math.Cos(math.Pi*float64(i-10)/2)*math.Exp(-math.Pow(float64(i-10)/4, 2)))
		if (i+1)%perRow == 0 {
			text.WriteByte('\n')
		}
	}
	return text.String()
}

func timed(column string) string {
	var text strings.Builder
	for i, a := range strings.Fields(column) {
		fmt.Fprintf(&text, "%.2f,%s\n", float64(i)/100, a)
	}
	return text.String()
}

func bhrcComponent(name string, peak float64) string {
	return "* VOL1DS FILE:  0000/01\n\n\n\n\n\nCOMP " + name + "\n\n\n\nNO. OF POINTS =    200      DURATION =   2.000\n" +
		"UNITS ARE SECONDS AND G/10\n" + strings.Repeat("    0\n", 15) + wave(peak, 0, "%13.5E", 10) + "/&\n"
}

// invented holds one record, of 0.25 g at 0.01 s, in each format.
var invented = map[string]struct {
	text string
	read.RecordFile
}{
	"new PEER": {text: "PEER NGA\nInvented, 1/1/2000, Port, 90\nACCELERATION TIME SERIES IN UNITS OF G\nNPTS=  200, DT= .0100 SEC\n" + wave(0.25, 0, "%15.6E", 5)},
	"old PEER": {text: "PEER NGA\nINVENTED, PORT, 090\nACCELERATION TIME HISTORY IN UNITS OF G\n200    0.0100    NPTS, DT\n" + wave(0.25, 0, "%15.6E", 5)},
	"BHRC":     {bhrcComponent("L1", 1) + bhrcComponent("V2", 1) + bhrcComponent("T3", 2.5), read.RecordFile{Component: "t"}},
	"K-NET": {text: "Origin Time       2000/01/01\nSampling Freq(Hz) 100Hz\nDuration Time(s)  2\nDir.              N-S\n" +
		"Scale Factor      2000(gal)/2000000\nMax. Acc. (gal)   245.166\nMemo.\n" + wave(245166, -12000, "%9.0f", 8)},
	"ESM": {text: "EVENT_NAME: INVENTED\nSAMPLING_INTERVAL_S: 0.01\nNDATA: 200\nSTREAM: HNE\nUNITS: cm/s^2\nPGA_CM/S^2: 245.166\n" +
		"DATA_TYPE: ACCELERATION\nUSER5: \n" + wave(245.166, 0, "%.6f", 1)},
	"SMC": {text: "2 CORRECTED ACCELEROGRAM\n" + strings.Repeat("*\n", 10) + "0 0 0 0 0 0 0 0\n0 0 0 0 0 0 0 1\n200 0 0 0 0 0 0 0\n" +
		strings.Repeat("0 0 0 0 0 0 0 0\n", 3) + "0 100 0 0 0\n" + strings.Repeat("0 0 0 0 0\n", 9) + "|a comment\n" + wave(245.166, 1e-5, "%10.3E", 8)},
	"one column":  {wave(2.45166, 0, "%.6f", 1), read.RecordFile{Step: 0.01, Unit: "m/s²"}},
	"two columns": {text: "# Time (s),Acceleration (gal)\n" + timed(wave(245.166, 0, "%.4f", 1))},
}

func readRecord(tb testing.TB, text string, file read.RecordFile) (*read.Accelerogram, error) {
	tb.Helper()
	file.File = read.Path{Name: "quake.txt", Resolved: filepath.Join(tb.TempDir(), "quake.txt")}
	if err := os.WriteFile(file.File.Resolved, []byte(text), 0o644); err != nil {
		tb.Fatal(err)
	}
	return file.Read()
}

func TestRecordInEveryFormat(t *testing.T) {
	for name, r := range invented {
		for _, text := range []string{r.text, "\uFEFF" + strings.ReplaceAll(r.text, "\n", " \r\n") + "\r\n\r\n"} {
			a, err := readRecord(t, text, r.RecordFile)
			if err != nil {
				t.Errorf("%s: %v", name, err)
			} else if math.Abs(a.PGA()-0.25) > 1e-4 || math.Abs(a.Step-0.01) > 1e-9 || len(a.Acceleration) != 200 || a.Vertical {
				t.Errorf("%s: %g g, %d samples at %g s", name, a.PGA(), len(a.Acceleration), a.Step)
			}
		}
	}
}

func TestRecordThatIsCutShort(t *testing.T) {
	for name, r := range invented {
		if strings.Contains(name, "column") {
			continue
		}
		for end := 40; end < len(r.text)-20; end += len(r.text) / 23 {
			if _, err := readRecord(t, r.text[:end], r.RecordFile); !valid.IsBadInput(err) || !strings.Contains(err.Error(), "truncated") {
				t.Errorf("%s cut at %d: %v", name, end, err)
			}
		}
	}
}

func TestRecordThatIsMislabelledOrUnlabelled(t *testing.T) {
	edit := func(format, from, to string) string { return strings.Replace(invented[format].text, from, to, 1) }
	column := invented["one column"].text
	for _, c := range []struct {
		text string
		file read.RecordFile
		want string
	}{
		{edit("new PEER", "ACCELERATION", "VELOCITY"), read.RecordFile{}, "mislabelled: it holds velocity"},
		{edit("new PEER", "200,", "150,"), read.RecordFile{}, "mislabelled: its header promises 150"},
		{invented["new PEER"].text, read.RecordFile{Unit: "gal"}, "mislabelled: the file is in G"},
		{invented["old PEER"].text, read.RecordFile{Step: 0.02}, "mislabelled: the file's time step"},
		{edit("old PEER", "E-", "O-"), read.RecordFile{}, "quake.txt:5: has"},
		{edit("ESM", "UNITS: cm/s^2", "UNITS: cm/s"), read.RecordFile{}, "no unit of acceleration"},
		{edit("ESM", "UNITS: cm/s^2", "UNITS: m/s^2"), read.RecordFile{}, "mislabelled: its header gives a peak"},
		{edit("K-NET", "/2000000", "/200000"), read.RecordFile{}, "mislabelled: its header gives a peak"},
		{edit("SMC", "2 CORRECTED ACCELEROGRAM", "3 VELOCITY"), read.RecordFile{}, "mislabelled: it holds velocity"},
		{invented["BHRC"].text, read.RecordFile{}, "components L1, V2, T3"},
		{"dt = 0.02 s\n" + column, read.RecordFile{Step: 0.005, Unit: "g"}, "mislabelled: the file's time step"},
		{"1976 Friuli earthquake\nUnits: g\n" + column, read.RecordFile{Step: 0.01, Unit: "m/s2"}, "mislabelled: the file is in g"},
		{"acc_g\n" + column, read.RecordFile{Step: 0.01, Unit: "m/s2"}, "mislabelled: the file is in g"},
		{"Vel (cm/s)\n" + column, read.RecordFile{Step: 0.01, Unit: "g"}, "its title says Vel"},
		{"Acceleration (cm/s)\n" + column, read.RecordFile{Step: 0.01, Unit: "g"}, "no unit of acceleration"},
		{"Period (s), spectral acceleration\n" + column, read.RecordFile{Step: 0.01, Unit: "g"}, "its title says Period"},
		{column, read.RecordFile{}, "add dt_s and unit"},
		{column, read.RecordFile{Unit: "g"}, "add dt_s"},
		{column, read.RecordFile{Step: 0.01}, "add unit"},
		{column, read.RecordFile{Step: 0.01, Unit: "knots"}, "use one of"},
		{wave(245, 0, "%.3f", 1), read.RecordFile{Step: 0.01, Unit: "g"}, "unit is mislabelled"},
		{wave(0.25, 0, "%.6f", 1) + "-1.93", read.RecordFile{Step: 0.01, Unit: "g"}, "truncated in the middle of its last number"},
		{wave(0.25, 0, " %.6f", 5), read.RecordFile{Step: 0.01, Unit: "g"}, "has 5 columns"},
		{edit("two columns", "0.50,", "0.49,"), read.RecordFile{}, "equal steps"},
		{edit("two columns", "Acceleration (gal)", "Velocity"), read.RecordFile{Unit: "g"}, "its title says Velocity"},
	} {
		if _, err := readRecord(t, c.text, c.file); !valid.IsBadInput(err) || !strings.Contains(err.Error(), c.want) {
			t.Errorf("got %v, want %q", err, c.want)
		}
	}
	if a, err := readRecord(t, invented["BHRC"].text, read.RecordFile{Component: "V"}); err != nil || !a.Vertical {
		t.Errorf("a vertical component is not marked: %v", err)
	}
}

// The peaks are those of each file's own header or values.
func TestRecordsOfTheAgencies(t *testing.T) {
	dir := testenv.Reference(t, "data/records")
	for name, c := range map[string]struct {
		file read.RecordFile
		pga  float64
	}{
		"0111a.smc":           {pga: 104.4 / 980.665},
		"AOM0011801241951.EW": {pga: 4.078 / 980.665},
		"HL.DLFA..HNE.D.20190728.160908.C.ACC.ASC": {pga: 0.227973 / 980.665},
		"5526-1.V1":                   {read.RecordFile{Component: "L"}, 0.00592},
		"GIL067.AT2":                  {pga: 0.357},
		"NIS090.AT2":                  {pga: 0.5027},
		"RSN143_TABAS_TAB-L1.AT2":     {pga: 0.854},
		"RSN1633_MANJIL_ABBAR--L.AT2": {pga: 0.5146},
		"Friuli_TMZ-270.txt":          {read.RecordFile{Step: 0.005, Unit: "g"}, 0.315},
	} {
		c.file.File = read.Path{Name: name, Resolved: filepath.Join(dir, name)}
		if a, err := c.file.Read(); err != nil {
			t.Error(err)
		} else if math.Abs(a.PGA()/c.pga-1) > 0.01 || a.Vertical {
			t.Errorf("%s peaks at %g g, want %g; vertical: %t", name, a.PGA(), c.pga, a.Vertical)
		}
	}
}

func FuzzRecord(f *testing.F) {
	for _, r := range invented {
		f.Add(r.text, r.Component)
	}
	f.Fuzz(func(t *testing.T, text, component string) {
		a, err := readRecord(t, text, read.RecordFile{Component: component})
		if err != nil && !valid.IsBadInput(err) || err == nil && a.Validate() != nil {
			t.Fatalf("neither a sound record nor a clear refusal: %v", err)
		}
	})
}
