package acceptance

import (
	"bytes"
	"encoding/json"
	"os"
	"os/exec"
	"path/filepath"
	"strings"
	"testing"
	"time"

	"github.com/portrisk/portrisk/data/store/storetest"
	"github.com/portrisk/portrisk/internal/result"
	"github.com/portrisk/portrisk/internal/testenv"
)

type outcome struct {
	stdout, stderr string
	took           time.Duration
	*os.ProcessState
}

func portrisk(tb testing.TB, args ...string) outcome {
	tb.Helper()
	var stdout, stderr bytes.Buffer
	cmd := exec.CommandContext(tb.Context(), testenv.Program(tb), args...)
	cmd.Stdout, cmd.Stderr, cmd.Env = &stdout, &stderr, append(os.Environ(), "DATABASE_URL=")
	start := time.Now()
	if err := cmd.Run(); cmd.ProcessState == nil {
		tb.Fatal(err)
	}
	return outcome{stdout.String(), stderr.String(), time.Since(start), cmd.ProcessState}
}

func succeed(tb testing.TB, args ...string) outcome {
	tb.Helper()
	out := portrisk(tb, args...)
	if !out.Success() {
		tb.Fatalf("portrisk %v: %v\n%s", args, out.ProcessState, out.stderr)
	}
	return out
}

// assets runs a study and returns its assets by id.
func assets(t *testing.T, file string) map[string]result.Asset {
	t.Helper()
	var run result.Run
	if err := json.Unmarshal([]byte(succeed(t, "run", file, "--json", "--database-url", storetest.URL(t)).stdout), &run); err != nil {
		t.Fatal(err)
	}
	byID := map[string]result.Asset{}
	for _, a := range run.Assets {
		byID[a.ID] = a
	}
	return byID
}

func write(tb testing.TB, file, text string) string {
	tb.Helper()
	if err := os.WriteFile(file, []byte(text), 0o644); err != nil {
		tb.Fatal(err)
	}
	return file
}

func TestEveryMethodRunsItsOwnExample(t *testing.T) {
	var methods []struct{ Name string }
	if err := json.Unmarshal([]byte(succeed(t, "calc", "--json").stdout), &methods); err != nil || len(methods) == 0 {
		t.Fatalf("no methods: %v", err)
	}
	// The examples that need a record or a grid name those of the example port.
	dir := filepath.Join(t.TempDir(), "port")
	succeed(t, "init", dir)
	for _, m := range methods {
		t.Run(m.Name, func(t *testing.T) {
			file := write(t, filepath.Join(dir, m.Name+".yaml"), succeed(t, "calc", m.Name, "--example").stdout)
			if text := succeed(t, "calc", m.Name, file).stdout; !strings.ContainsAny(text, "123456789") || strings.Contains(text, "NaN") {
				t.Errorf("it printed:\n%s", text)
			}
		})
	}
}

func TestBadInputExitsWith2AndSaysWhere(t *testing.T) {
	file := write(t, filepath.Join(t.TempDir(), "wave.yaml"), "amplitude: 3\nperiod_s: long\ndistance_to_100m_depth_m: 12\n")
	for _, c := range []struct{ args, want []string }{
		{[]string{"calc", "runup", file}, []string{"wave.yaml:1", `did you mean "amplitude_m"`, "wave.yaml:2: period_s", "wave.yaml:3: distance"}},
		{[]string{"calc", "run-up", file}, []string{`did you mean "runup"`}},
		{[]string{"check", "absent.yaml"}, []string{"absent.yaml"}},
		{[]string{"runs", "hilo"}, []string{"one of list, prune, publish"}},
		{[]string{"run"}, []string{"Usage: portrisk run"}},
		{[]string{"init", filepath.Dir(file)}, []string{"not an empty folder"}},
	} {
		out := portrisk(t, c.args...)
		for _, want := range c.want {
			if out.ExitCode() != 2 || !strings.Contains(out.stderr, want) {
				t.Errorf("%v: want exit 2 and %q; got %d and\n%s", c.args, want, out.ExitCode(), out.stderr)
			}
		}
	}
}
