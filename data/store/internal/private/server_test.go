package private

import (
	"bufio"
	"context"
	"database/sql"
	"fmt"
	"io"
	"os"
	"os/exec"
	"path/filepath"
	"strings"
	"syscall"
	"testing"

	"github.com/portrisk/portrisk/internal/testenv"
)

const dirVariable = "PORTRISK_TEST_HOLD"

// TestMain lets the test program stand in for a command: it holds the server until its input ends.
func TestMain(m *testing.M) {
	dir := os.Getenv(dirVariable)
	if dir == "" {
		os.Exit(m.Run())
	}
	s, err := Open(context.Background(), dir)
	if fmt.Println(err); err == nil {
		_, _ = io.Copy(io.Discard, os.Stdin)
		err = s.Close()
	}
	if err != nil {
		os.Exit(1)
	}
}

func must(t *testing.T, err error) {
	t.Helper()
	if err != nil {
		t.Fatal(err)
	}
}

type holder struct {
	*exec.Cmd
	input  io.Closer
	output *bufio.Reader
}

func hold(t *testing.T, dir string, account *syscall.Credential) holder {
	t.Helper()
	cmd := exec.CommandContext(t.Context(), "/proc/self/exe")
	cmd.Env, cmd.Dir, cmd.SysProcAttr = append(os.Environ(), dirVariable+"="+dir), "/", &syscall.SysProcAttr{Credential: account}
	input, err := cmd.StdinPipe()
	must(t, err)
	output, err := cmd.StdoutPipe()
	must(t, err)
	must(t, cmd.Start())
	return holder{cmd, input, bufio.NewReader(output)}
}

func (h holder) opened(t *testing.T) holder {
	t.Helper()
	if line, _ := h.output.ReadString('\n'); line != "<nil>\n" {
		rest, _ := io.ReadAll(h.output)
		t.Fatalf("the command said %s%s", line, rest)
	}
	return h
}

func (h holder) end(t *testing.T) {
	t.Helper()
	must(t, h.input.Close())
	must(t, h.Wait())
}

func (h holder) kill(t *testing.T) {
	must(t, h.Process.Kill())
	_ = h.Wait()
}

// running reports whether any process works in the server's folder, which does not rest on our locks.
func running(dir string) bool {
	links, _ := filepath.Glob("/proc/[0-9]*/cwd")
	for _, link := range links {
		if target, _ := os.Readlink(link); strings.HasPrefix(target, dir) {
			return true
		}
	}
	return false
}

func ask(t *testing.T, s *Server, query string) (answer string) {
	t.Helper()
	db, err := sql.Open("postgres", s.DSN("postgres"))
	must(t, err)
	defer db.Close()
	must(t, db.QueryRow(query).Scan(&answer))
	return answer
}

func TestLifeInALongPathBelowAClosedFolder(t *testing.T) {
	home := t.TempDir()
	must(t, os.Chmod(home, 0o700))
	dir := filepath.Join(home, strings.Repeat("it's a long, long path/", 8))

	first := hold(t, dir, nil)
	testenv.Eventually(t, "the cluster is being made", func() bool {
		made, _ := filepath.Glob(filepath.Join(dir, "postgres", "data*", "global"))
		return made != nil
	})
	first.kill(t)
	holders := []holder{hold(t, dir, nil), hold(t, dir, nil), hold(t, dir, nil)}
	s, err := Open(t.Context(), dir)
	must(t, err)
	defer s.Close()
	if addresses := ask(t, s, `CREATE TABLE kept AS SELECT 'yes' AS word; SHOW listen_addresses`); addresses != "" {
		t.Errorf("the server listens on %q", addresses)
	}
	pid := s.PID()
	for _, h := range holders {
		h.opened(t).end(t)
	}
	if s.PID() != pid || !running(dir) {
		t.Fatal("the server did not outlast the other commands")
	}

	must(t, syscall.Kill(pid, syscall.SIGKILL))
	must(t, s.Ensure(t.Context()))
	ask(t, s, `SELECT word FROM kept`)
	if must(t, s.Close()); running(dir) {
		t.Error("the last command left its server behind")
	}

	// After a power cut, the id in the stale file may be any process's: here, ours.
	must(t, os.WriteFile(filepath.Join(dir, "postgres/data/postmaster.pid"), fmt.Appendln(nil, os.Getpid()), 0o644))
	hold(t, dir, nil).opened(t).kill(t)
	testenv.Eventually(t, "the killed command's server stops", func() bool { return !running(dir) })
	hold(t, dir, nil).opened(t).end(t)
}

func TestRootSharesAnOrdinaryUsersServer(t *testing.T) {
	if os.Geteuid() != 0 {
		t.Skip("skipped: only root can be two users; the other tests run as an ordinary one")
	}
	dir, err := os.MkdirTemp("", "portrisk-user-")
	must(t, err)
	defer os.RemoveAll(dir)
	nobody := &syscall.Credential{Uid: 65534, Gid: 65534}
	must(t, os.Chown(dir, int(nobody.Uid), int(nobody.Gid)))
	user := hold(t, dir, nobody).opened(t)
	root := hold(t, dir, nil).opened(t)
	user.end(t)
	root.end(t)
	root = hold(t, dir, nil).opened(t)
	user = hold(t, dir, nobody).opened(t)
	root.end(t)
	if user.end(t); running(dir) {
		t.Error("the last command left its server behind")
	}
}

func TestChoiceOfVersion(t *testing.T) {
	found := []installation{{"/12", 12, true}, {"/15", 15, true}, {"/16", 16, true}, {"/17", 17, false}}
	for version, want := range map[string]string{"": "/16", "15": "/15", "17": "postgresql-17-postgis-3", "14": "needs PostgreSQL 14"} {
		if bin, err := choose(found, version); !strings.Contains(fmt.Sprint(bin, err), want) {
			t.Errorf("for version %q: %q, %v", version, bin, err)
		}
	}
	if _, err := choose(found[:1], ""); err == nil {
		t.Error("a version that is too old was chosen")
	}
}
