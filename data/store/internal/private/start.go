package private

import (
	"context"
	"errors"
	"fmt"
	"io/fs"
	"os"
	"os/exec"
	"path/filepath"
	"strings"
	"syscall"

	"github.com/lib/pq"
)

// inherited is the server's folder as its own processes see it.
const inherited = "/proc/self/fd/3"

var settings = []string{
	"listen_addresses=", "port=5432", "unix_socket_directories=" + inherited,
	"shared_buffers=96MB", "work_mem=24MB", "max_connections=200",
	"wal_level=minimal", "max_wal_senders=0", "max_wal_size=512MB", "min_wal_size=32MB",
	"log_min_error_statement=panic", "log_checkpoints=off", "lc_messages=C",
}

// watchdog waits until no command holds users.lock (descriptor 4), and then stops the server, which
// holds server.lock (descriptor 5). It does the work of a last command that was killed.
const watchdog = `flock 4 || exit
until flock -n 5; do
	read -r pid < ` + inherited + `/data/postmaster.pid && kill -INT "$pid"
	flock -w 2 5
done`

// start launches the server and hands it the lock, which shows that no other is alive.
func (s *Server) start(ctx context.Context, lock *os.File) error {
	version, err := os.ReadFile(filepath.Join(s.dir, "data", "PG_VERSION"))
	if err != nil && !errors.Is(err, fs.ErrNotExist) {
		return err
	}
	bin, err := programs(strings.TrimSpace(string(version)))
	if err != nil {
		return err
	}
	s.keepReserve()
	log, err := s.open("server.log", os.O_WRONLY|os.O_TRUNC|os.O_APPEND)
	if err != nil {
		return err
	}
	defer log.Close()
	if len(version) == 0 {
		if err := s.create(ctx, bin, lock, log); err != nil {
			return err
		}
	}
	// PostgreSQL would trust the process ids in these files, which others may have taken since a crash.
	for _, stale := range []string{"data/postmaster.pid", ".s.PGSQL.5432.lock"} {
		if err := os.RemoveAll(filepath.Join(s.dir, stale)); err != nil {
			return err
		}
	}
	args := []string{"-D", inherited + "/data"}
	for _, setting := range settings {
		args = append(args, "-c", setting)
	}
	if err := s.watch(); err != nil {
		return err
	}
	server := s.command(filepath.Join(bin, "postgres"), args, lock)
	server.Stdout, server.Stderr = log, log
	return detach(server)
}

// create makes the cluster under another name first, so that a half-made one is never taken for whole.
func (s *Server) create(ctx context.Context, bin string, lock, log *os.File) error {
	draft := filepath.Join(s.dir, "data.new")
	if err := os.RemoveAll(draft); err != nil {
		return err
	}
	initdb := s.command(filepath.Join(bin, "initdb"), []string{
		"-D", inherited + "/data.new", "--username=portrisk", "--auth-local=trust", "--auth-host=reject",
		"--encoding=UTF8", "--locale=C.UTF-8",
	}, lock)
	initdb.Stdout, initdb.Stderr = log, log
	if err := initdb.Start(); err != nil {
		return err
	}
	defer context.AfterFunc(ctx, func() { _ = syscall.Kill(-initdb.Process.Pid, syscall.SIGKILL) })()
	if err := initdb.Wait(); err != nil {
		return fmt.Errorf("creating the database: %w; %s", err, s.lastWords())
	}
	return os.Rename(draft, filepath.Join(s.dir, "data"))
}

func (s *Server) watch() error {
	users, err := s.open(usersLock, os.O_RDONLY)
	if err != nil {
		return err
	}
	defer users.Close()
	server, err := s.open(serverLock, os.O_RDONLY)
	if err != nil {
		return err
	}
	defer server.Close()
	return detach(s.command("/bin/sh", []string{"-c", watchdog, "portrisk-watchdog"}, users, server))
}

// command returns a program that runs under the server's account, out of reach of our terminal's
// signals, with the folder as descriptor 3 and the files after it.
func (s *Server) command(program string, args []string, files ...*os.File) *exec.Cmd {
	cmd := exec.Command(program, args...)
	cmd.Dir = "/"
	cmd.Env = []string{"PATH=" + os.Getenv("PATH") + ":/usr/bin:/bin", "TZ=UTC"}
	cmd.ExtraFiles = append([]*os.File{s.folder}, files...)
	cmd.SysProcAttr = &syscall.SysProcAttr{Setsid: true, Credential: s.account}
	return cmd
}

func detach(cmd *exec.Cmd) error {
	if err := cmd.Start(); err != nil {
		return err
	}
	go func() { _ = cmd.Wait() }() // only to reap it: the locks tell whether it lives
	return nil
}

func (s *Server) ready(ctx context.Context) bool {
	connector, err := pq.NewConnector(s.DSN("postgres"))
	if err != nil {
		return false
	}
	conn, err := connector.Connect(ctx)
	return err == nil && conn.Close() == nil
}

// lastWords quotes the end of the server's log.
func (s *Server) lastWords() string {
	name := filepath.Join(s.dir, "server.log")
	if err := s.Room(0); err != nil {
		return err.Error()
	}
	text, _ := os.ReadFile(name)
	lines := strings.Split(strings.TrimSpace(string(text)), "\n")
	return name + " ends:\n" + strings.Join(lines[max(0, len(lines)-5):], "\n")
}
