package private

import (
	"errors"
	"fmt"
	"os"
	"os/user"
	"path/filepath"
	"strconv"
	"syscall"
)

const (
	// reserveSize is set aside in a file, and given back so that the server can start on a full disk.
	reserveSize = 40 << 20
	// headroom is the free space that a write must leave: PostgreSQL stops if it cannot extend its log.
	headroom = 64 << 20
)

// claimFolder makes the server's folder, which only its account can enter: that guards the socket.
func (s *Server) claimFolder() error {
	if err := os.MkdirAll(s.dir, 0o700); err != nil {
		return err
	}
	root, flags := os.Geteuid() == 0, os.O_RDONLY
	if root { // who would otherwise give away whatever a link points to
		flags |= syscall.O_NOFOLLOW
	}
	var err error
	if s.folder, err = os.OpenFile(s.dir, flags, 0); err != nil {
		return err
	}
	if root {
		if s.account, err = account(s.dir); err == nil {
			err = s.folder.Chown(int(s.account.Uid), int(s.account.Gid))
		}
	}
	if err = errors.Join(err, s.folder.Chmod(0o700)); err != nil {
		return errors.Join(err, s.folder.Close())
	}
	return nil
}

// account chooses whom root runs the server as, since PostgreSQL refuses root: the owner of the
// server's folder or of the data folder, or failing those postgres or nobody.
func account(dir string) (*syscall.Credential, error) {
	for _, path := range []string{dir, filepath.Dir(dir)} {
		var stat syscall.Stat_t
		if err := syscall.Stat(path, &stat); err == nil && stat.Uid != 0 {
			return &syscall.Credential{Uid: stat.Uid, Gid: stat.Gid}, nil
		}
	}
	for _, name := range []string{"postgres", "nobody"} {
		if u, err := user.Lookup(name); err == nil {
			uid, uidErr := strconv.ParseUint(u.Uid, 10, 32)
			gid, gidErr := strconv.ParseUint(u.Gid, 10, 32)
			return &syscall.Credential{Uid: uint32(uid), Gid: uint32(gid)}, errors.Join(uidErr, gidErr)
		}
	}
	return nil, errors.New("PostgreSQL does not run as root, and there is no user called postgres or nobody")
}

// open opens or creates a file in the server's folder, as the server's account's own. It follows no
// link, which that account could have laid for root.
func (s *Server) open(name string, flags int) (*os.File, error) {
	file, err := os.OpenFile(filepath.Join(s.dir, name), flags|os.O_CREATE|syscall.O_NOFOLLOW, 0o600)
	if err != nil || s.account == nil {
		return file, err
	}
	if err := file.Chown(int(s.account.Uid), int(s.account.Gid)); err != nil {
		return nil, errors.Join(err, file.Close())
	}
	return file, nil
}

// Room returns an error unless the disk can take so many more bytes and leave the server safe.
func (s *Server) Room(bytes int64) error {
	var stat syscall.Statfs_t
	if err := syscall.Statfs(s.dir, &stat); err != nil {
		return err
	}
	if free := int64(stat.Bavail) * stat.Bsize; free < bytes+headroom {
		return fmt.Errorf("%w: %s has %d MB free and needs %d MB; free some space and try again",
			syscall.ENOSPC, filepath.Dir(s.dir), free>>20, (bytes+headroom)>>20)
	}
	return nil
}

// keepReserve sets the reserve aside while the disk has room, and gives it back when it has none.
// It is a precaution, so its failure stops nothing.
func (s *Server) keepReserve() {
	if s.Room(0) != nil {
		_ = os.Remove(filepath.Join(s.dir, "reserve"))
	} else if s.Room(reserveSize) == nil {
		if file, err := s.open("reserve", os.O_WRONLY); err == nil {
			_ = syscall.Fallocate(int(file.Fd()), 0, 0, reserveSize)
			_ = file.Close()
		}
	}
}
