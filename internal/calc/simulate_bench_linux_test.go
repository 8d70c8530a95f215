package calc

import (
	"bytes"
	"encoding/json"
	"fmt"
	"math"
	"os"
	"os/exec"
	"path/filepath"
	"slices"
	"strings"
	"sync"
	"testing"
	"time"

	"github.com/portrisk/portrisk/internal/testenv"
)

const humpSide = 1000

// writeHump writes a 2 m hump on a slope, on a million cells of 10 m, as compressed GeoTIFFs.
func writeHump(b *testing.B) string {
	dir := b.TempDir()
	for name, height := range map[string]func(x, y float64) float64{
		"bed":     func(x, _ float64) float64 { return 0.006*x - 50 },
		"surface": func(x, y float64) float64 { return 2 * math.Exp(-((x-4000)*(x-4000)+(y-5000)*(y-5000))/(500*500)) },
	} {
		text := fmt.Appendf(nil, "ncols %d\nnrows %[1]d\nxllcorner 0\nyllcorner 0\ncellsize 10\n", humpSide)
		for k := range humpSide * humpSide {
			text = fmt.Appendf(text, "%g\n", float32(height(float64(k%humpSide)*10+5, float64(k/humpSide)*10+5)))
		}
		path := filepath.Join(dir, name)
		if err := os.WriteFile(path+".asc", text, 0o644); err != nil {
			b.Fatal(err)
		}
		if out, err := exec.Command("gdal_translate", "-q", "-oo", "DATATYPE=Float32", "-co", "COMPRESS=DEFLATE", path+".asc", path+".tif").CombinedOutput(); err != nil {
			b.Fatalf("%v: %s", err, out)
		}
	}
	file := filepath.Join(dir, "hump.yaml")
	if err := os.WriteFile(file, []byte(`{terrain: [{file: bed.tif, crs: local}], initial_surface: {file: surface.tif, crs: local},
  manning: 0.025, boundary: wall, duration_s: 100, gauges: [[6000, 5000], [7500, 5000]]}`), 0o644); err != nil {
		b.Fatal(err)
	}
	return file
}

// streamFloor returns the seconds in which two threads pass 250 times over seven arrays of a million
// float32, reading four and writing three with the runtime's own vector code.
func streamFloor() float64 {
	const half, piece = humpSide * humpSide * 4 / 2, 4000
	var arrays [2][7][]byte
	for k := range 14 {
		arrays[k/7][k%7] = bytes.Repeat([]byte{1}, half)
	}
	started := time.Now()
	var threads sync.WaitGroup
	for _, a := range arrays {
		threads.Go(func() {
			for range 250 {
				for at := 0; at < half && bytes.IndexByte(a[6][at:at+piece], 0) < 0; at += piece {
					for k := range 3 {
						copy(a[k][at:at+piece], a[k+3][at:])
					}
				}
			}
		})
	}
	threads.Wait()
	return time.Since(started).Seconds()
}

// peakMemory watches a process, and returns the most bytes that were its own, and the most that were
// resident. The latter include the pages of the program's file, which do not grow with the grid.
func peakMemory(b *testing.B, run *exec.Cmd) (own, resident float64) {
	if err := run.Start(); err != nil {
		b.Fatal(err)
	}
	done := make(chan error)
	go func() { done <- run.Wait() }()
	for {
		select {
		case err := <-done:
			if err != nil {
				b.Fatal(err)
			}
			return own, resident
		case <-time.After(2 * time.Millisecond):
		}
		status, _ := os.ReadFile(fmt.Sprintf("/proc/%d/status", run.Process.Pid)) // it may just have ended
		for line := range strings.Lines(string(status)) {
			for format, most := range map[string]*float64{"RssAnon: %f": &own, "VmHWM: %f": &resident} {
				var kilobytes float64
				if _, err := fmt.Sscanf(line, format, &kilobytes); err == nil {
					*most = max(*most, 1024*kilobytes)
				}
			}
		}
	}
}

// BenchmarkHump times the whole process on two processors and on one, beside the floor. Each figure is the least of its runs.
func BenchmarkHump(b *testing.B) {
	program, file := testenv.Program(b), writeHump(b)
	var floors []float64
	var process, solver [2][]float64
	for b.Loop() {
		floors = append(floors, streamFloor())
		for k, processors := range []string{"0", "0,1"} {
			started, run := time.Now(), exec.Command("taskset", "-c", processors, program, "calc", "simulate", file, "--json")
			text, err := run.Output()
			process[k] = append(process[k], time.Since(started).Seconds())
			var out simulationOutput
			if err != nil || json.Unmarshal(text, &out) != nil || out.Cells != humpSide*humpSide {
				b.Fatalf("%v: %.200s", err, text)
			}
			solver[k] = append(solver[k], out.Seconds)
		}
	}
	b.ReportMetric(0, "ns/op")
	b.ReportMetric(slices.Min(floors), "floor-s")
	b.ReportMetric(slices.Min(process[1]), "process-s")
	b.ReportMetric(slices.Min(solver[1]), "solver-s")
	b.ReportMetric(slices.Min(process[1])/slices.Min(floors), "x-floor")
	b.ReportMetric(slices.Min(process[0])/slices.Min(process[1]), "process-2/1-threads")
	b.ReportMetric(slices.Min(solver[0])/slices.Min(solver[1]), "solver-2/1-threads")
	own, resident := peakMemory(b, exec.Command(program, "calc", "simulate", file, "--json"))
	b.ReportMetric(own/(humpSide*humpSide), "own-B/cell")
	b.ReportMetric(resident/(humpSide*humpSide), "resident-B/cell")
}
