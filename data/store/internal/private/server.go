// Package private runs a PostgreSQL server for the commands that share a data folder.
//
// Three file locks, which the kernel drops when their holders die, stand in for a supervisor:
//
//	gate.lock    held by the one command that is starting or stopping the server
//	users.lock   shared by every command that needs the server
//	server.lock  inherited by the server's processes, and so held for as long as any lives
//
// The server reaches its folder through an inherited descriptor, /proc/self/fd/3. That needs no right
// to enter the folders above, and keeps the socket's path short however long the folder's is.
package private

import (
	"context"
	"errors"
	"fmt"
	"os"
	"path/filepath"
	"strconv"
	"strings"
	"sync"
	"syscall"
	"time"
)

const (
	gateLock   = "gate.lock"
	usersLock  = "users.lock"
	serverLock = "server.lock"

	poll = 10 * time.Millisecond
	// patience bounds the wait for a server that is recovering from a crash or writing its last checkpoint.
	patience = 5 * time.Minute
)

// A Server is one command's claim on the private server.
type Server struct {
	dir     string
	folder  *os.File
	users   *os.File
	account *syscall.Credential // nil to run as ourselves
	closed  sync.Once
}

// Open joins the server under a data folder, and creates or starts it if need be.
func Open(ctx context.Context, dataDir string) (*Server, error) {
	dir, err := filepath.Abs(filepath.Join(dataDir, "postgres"))
	if err != nil {
		return nil, err
	}
	s := &Server{dir: dir}
	if err := s.claimFolder(); err != nil {
		return nil, fmt.Errorf("preparing the data folder: %w; name one that you can write to with --data-dir", err)
	}
	if s.users, err = s.lock(ctx, usersLock, syscall.LOCK_SH); err != nil {
		return nil, errors.Join(err, s.folder.Close())
	}
	if err := s.Ensure(ctx); err != nil {
		return nil, errors.Join(err, s.Close())
	}
	return s, nil
}

// DSN returns the connection string of a database. It holds until Close, for child processes too.
func (s *Server) DSN(database string) string {
	return fmt.Sprintf("host=%s port=5432 user=portrisk dbname=%s sslmode=disable", s.socketDir(), database)
}

func (s *Server) socketDir() string {
	return fmt.Sprintf("/proc/%d/fd/%d", os.Getpid(), s.folder.Fd())
}

// Ensure returns once the server takes connections. It starts one if there is none.
func (s *Server) Ensure(ctx context.Context) error {
	ctx, cancel := context.WithTimeout(ctx, patience)
	defer cancel()
	gate, err := s.lock(ctx, gateLock, syscall.LOCK_EX)
	if err != nil {
		return err
	}
	defer gate.Close()
	for started := false; !s.ready(ctx); {
		vacant, err := s.tryLock(serverLock, syscall.LOCK_EX)
		switch {
		case err != nil:
			return err
		case vacant != nil && started:
			return errors.Join(fmt.Errorf("PostgreSQL did not start; %s", s.lastWords()), vacant.Close())
		case vacant != nil:
			started = true
			if err := errors.Join(s.start(ctx, vacant), vacant.Close()); err != nil {
				return err
			}
		}
		if err := pause(ctx); err != nil {
			return fmt.Errorf("waiting for PostgreSQL in %s: %w", s.dir, err)
		}
	}
	return nil
}

// Close gives up the claim. If it was the last, Close returns once the server has stopped.
func (s *Server) Close() (err error) {
	s.closed.Do(func() { err = errors.Join(s.leave(), s.folder.Close()) })
	return err
}

func (s *Server) leave() error {
	ctx, cancel := context.WithTimeout(context.Background(), patience)
	defer cancel()
	gate, err := s.lock(ctx, gateLock, syscall.LOCK_EX)
	// Unlocked by name, since a child between its fork and its exec may hold a copy of the descriptor.
	err = errors.Join(err, syscall.Flock(int(s.users.Fd()), syscall.LOCK_UN), s.users.Close())
	if err != nil {
		return err
	}
	defer gate.Close()
	last, err := s.tryLock(usersLock, syscall.LOCK_EX)
	if err != nil {
		return err
	}
	if last != nil {
		defer last.Close()
		return s.stop(ctx)
	}
	// Either another command holds the lock, which we can share at once, or the watchdog is stopping the server.
	shared, err := s.lock(ctx, usersLock, syscall.LOCK_SH)
	if err != nil {
		return err
	}
	return shared.Close()
}

func (s *Server) stop(ctx context.Context) error {
	for signalled := 0; ; {
		vacant, err := s.tryLock(serverLock, syscall.LOCK_EX)
		if err != nil {
			return err
		}
		if vacant != nil {
			return vacant.Close()
		}
		if pid := s.PID(); pid != 0 && pid != signalled {
			signalled = pid
			_ = syscall.Kill(pid, syscall.SIGINT) // a fast shutdown; it fails only if the server has gone
		}
		if err := pause(ctx); err != nil {
			return fmt.Errorf("stopping PostgreSQL in %s: %w", s.dir, err)
		}
	}
}

// PID returns the process id that the server last wrote down, or 0.
func (s *Server) PID() int {
	text, _ := os.ReadFile(filepath.Join(s.dir, "data", "postmaster.pid"))
	line, _, _ := strings.Cut(string(text), "\n")
	pid, _ := strconv.Atoi(line)
	return max(pid, 0)
}

// tryLock returns a locked file, which closing unlocks, or nil if another holds the lock.
func (s *Server) tryLock(name string, how int) (*os.File, error) {
	file, err := s.open(name, os.O_RDONLY)
	if err != nil {
		return nil, err
	}
	if err := syscall.Flock(int(file.Fd()), how|syscall.LOCK_NB); err != nil {
		if errors.Is(err, syscall.EWOULDBLOCK) {
			return nil, file.Close()
		}
		return nil, errors.Join(fmt.Errorf("locking %s: %w", file.Name(), err), file.Close())
	}
	return file, nil
}

func (s *Server) lock(ctx context.Context, name string, how int) (*os.File, error) {
	for {
		if file, err := s.tryLock(name, how); file != nil || err != nil {
			return file, err
		}
		if err := pause(ctx); err != nil {
			return nil, fmt.Errorf("waiting for another command in %s: %w", s.dir, err)
		}
	}
}

func pause(ctx context.Context) error {
	select {
	case <-ctx.Done():
		return ctx.Err()
	case <-time.After(poll):
		return nil
	}
}
