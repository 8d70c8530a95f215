package store_test

import (
	"bytes"
	"database/sql"
	"encoding/json"
	"errors"
	"fmt"
	"io"
	"net/http"
	"os"
	"os/exec"
	"path/filepath"
	"strings"
	"syscall"
	"testing"

	"github.com/portrisk/portrisk/data/store/internal/private"
	"github.com/portrisk/portrisk/internal/testenv"
)

// A deployment is the real program on a data folder, serving one published run of the beach.
type deployment struct {
	*testing.T
	program, dir string
	server       *exec.Cmd
	url          string
	edition      int
}

func deploy(t *testing.T, dir string) *deployment {
	d := &deployment{T: t, program: testenv.Program(t), dir: dir}
	d.publish()
	d.serve()
	t.Cleanup(d.stop)
	return d
}

func (d *deployment) command(args ...string) *exec.Cmd {
	cmd := exec.Command(d.program, append(args, "--json", "--data-dir", d.dir)...)
	cmd.Env, cmd.Stderr = append(os.Environ(), "DATABASE_URL="), new(bytes.Buffer)
	return cmd
}

// run returns the command that publishes the next edition, which has a title and a surcharge of its own.
func (d *deployment) run() *exec.Cmd {
	d.edition++
	files := testenv.BeachFiles()
	files["study.yaml"] = strings.Replace(files["study.yaml"], "surcharge_kpa: 10", fmt.Sprint("surcharge_kpa: ", d.edition), 1) +
		fmt.Sprintf("title: edition %d\n", d.edition)
	return d.command("run", testenv.WriteStudy(d, files))
}

func (d *deployment) publish() {
	d.Helper()
	if run := d.run(); run.Run() != nil {
		d.Fatalf("the run failed: %s", run.Stderr)
	}
}

func (d *deployment) serve() {
	d.Helper()
	d.server = d.command("serve", "--listen", "127.0.0.1:0")
	d.url = announcedURL(d, d.server)
}

// announcedURL starts 'serve --json', and returns its address once it is ready.
func announcedURL(tb testing.TB, server *exec.Cmd) string {
	tb.Helper()
	out, err := server.StdoutPipe()
	must(tb, errors.Join(err, server.Start()))
	var announced struct{ URL string }
	if json.NewDecoder(out).Decode(&announced) != nil {
		tb.Fatalf("the server ended (%v): %s", server.Wait(), server.Stderr)
	}
	return announced.URL
}

// stop requires that the server ends cleanly when asked.
func (d *deployment) stop() {
	http.DefaultClient.CloseIdleConnections()
	if err := errors.Join(d.server.Process.Signal(syscall.SIGTERM), d.server.Wait()); err != nil {
		d.Errorf("the server ended with %v: %s", err, d.server.Stderr)
	}
}

func (d *deployment) get(path string) (int, string) {
	d.Helper()
	response, err := http.Get(d.url + strings.TrimPrefix(path, d.url))
	must(d.T, err)
	defer response.Body.Close()
	body, err := io.ReadAll(response.Body)
	must(d.T, err)
	return response.StatusCode, string(body)
}

// serves requires that an edition is served whole: its summary, assets, rasters, tiles and files.
func (d *deployment) serves(edition int) {
	d.Helper()
	var description struct{ Tiles []string }
	_, body := d.get("tiles/beach.json")
	if json.Unmarshal([]byte(body), &description) != nil || description.Tiles == nil {
		d.Fatalf("the TileJSON is %s", body)
	}
	for path, want := range map[string]string{
		"api/v1/studies/beach":                              fmt.Sprintf(`"edition %d"`, edition),
		"api/v1/studies/beach/assets/Q2":                    `"name":"sliding"`,
		"api/v1/studies/beach/hazard?lon=60.009&lat=25.005": `"depth_m":0,`,
		"api/v1/studies/beach/files":                        "grids/beach.asc",
		"readyz":                                            "ok",
		strings.Replace(description.Tiles[0], "{z}/{x}/{y}", "0/0/0", 1): "South quay",
	} {
		if status, body := d.get(path); status != http.StatusOK || !strings.Contains(body, want) {
			d.Fatalf("%s gives %d without %s: %.300s", path, status, want, body)
		}
	}
}

// stall starts runs, and returns once they all wait behind a lock that keeps writers out of a table.
func (d *deployment) stall(db *sql.DB, table string, runs ...*exec.Cmd) (release func()) {
	d.Helper()
	tx, err := db.Begin()
	must(d.T, err)
	_, err = tx.Exec(`LOCK portrisk.` + table + ` IN SHARE MODE`)
	must(d.T, err)
	for _, run := range runs {
		must(d.T, run.Start())
	}
	testenv.Eventually(d, "the runs reach "+table, func() bool {
		var waiting int
		must(d.T, db.QueryRow(`SELECT count(*) FROM pg_stat_activity WHERE wait_event_type = 'Lock' AND backend_type = 'client backend'`).Scan(&waiting))
		return waiting >= len(runs)
	})
	return func() { _ = tx.Rollback() }
}

func TestFaults(t *testing.T) {
	d := deploy(t, t.TempDir())
	server, err := private.Open(t.Context(), d.dir)
	must(t, err)
	defer server.Close()
	db := rawConnection(t, server.DSN("postgres"))
	db.SetMaxIdleConns(0)
	fault := func(name string, happen func(published int)) {
		t.Run(name, func(sub *testing.T) {
			d.T = sub
			defer func() { d.T = t }()
			happen(d.edition)
			d.publish()
			d.serves(d.edition)
		})
	}
	for stage, table := range map[string]string{"import": "file_parts", "assessment": "tasks", "publication": "tile_shapes"} {
		fault("kill -9 during "+stage, func(published int) {
			run := d.run()
			defer d.stall(db, table, run)()
			d.serves(published)
			must(d.T, run.Process.Kill())
			_ = run.Wait()
			d.serves(published)
		})
	}
	fault("two runs at once", func(published int) {
		first, second := d.run(), d.run()
		release := d.stall(db, "tile_shapes", first, second)
		d.serves(published)
		release()
		must(d.T, errors.Join(first.Wait(), second.Wait()))
		var last int
		must(d.T, db.QueryRow(`SELECT substr(summary ->> 'title', 9)::int FROM portrisk.runs ORDER BY id DESC LIMIT 1`).Scan(&last))
		d.serves(last)
	})
	for name, signal := range map[string]syscall.Signal{"restarts": syscall.SIGINT, "is killed": syscall.SIGKILL} {
		fault("PostgreSQL "+name+" during publication", func(published int) {
			run, pid := d.run(), server.PID()
			defer d.stall(db, "tile_shapes", run)()
			must(d.T, syscall.Kill(pid, signal))
			if run.Wait() == nil {
				d.Fatal("the run claims to be published")
			}
			testenv.Eventually(d, "the database is back", func() bool {
				status, body := d.get("api/v1/studies/beach")
				if status != http.StatusOK && status != http.StatusServiceUnavailable {
					d.Fatalf("meanwhile the server gives %d %s", status, body)
				}
				return status == http.StatusOK && server.PID() != pid
			})
			d.serves(published)
		})
	}
}

func TestAFullDisk(t *testing.T) {
	disk := t.TempDir()
	if err := syscall.Mount("tmpfs", disk, "tmpfs", 0, "size=300m"); err != nil {
		t.Skipf("skipped: a small disk cannot be mounted here (%v); run the test as root", err)
	}
	t.Cleanup(func() { must(t, syscall.Unmount(disk, syscall.MNT_DETACH)) })
	d := deploy(t, disk)
	filler, err := os.Create(filepath.Join(disk, "filler"))
	must(t, err)
	fill := func() {
		for block := make([]byte, 1<<20); ; {
			if _, err := filler.Write(block); errors.Is(err, syscall.ENOSPC) {
				return
			} else if err != nil {
				t.Fatal(err)
			}
		}
	}
	fill()
	if run := d.run(); run.Run() == nil || !strings.Contains(strings.ToLower(fmt.Sprint(run.Stderr)), "no space left") {
		t.Errorf("on a full disk the run says: %s", run.Stderr)
	}
	d.serves(1)
	d.stop()
	fill()
	d.serve()
	d.serves(1)
	must(t, errors.Join(filler.Truncate(0), filler.Close()))
	d.publish()
	d.serves(d.edition)
}
