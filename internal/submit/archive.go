package submit

import (
	"archive/zip"
	"context"
	"errors"
	"fmt"
	"io"
	"io/fs"
	"os"
	"path"
	"path/filepath"
	"slices"
	"strings"
	"syscall"
	"time"

	"github.com/portrisk/portrisk/data/store"
	"github.com/portrisk/portrisk/internal/result"
	"github.com/portrisk/portrisk/internal/valid"
)

const (
	maxEntries = 10_000
	// An archive may expand to maxRatio times its size, or to smallEnough if that is more.
	maxRatio    = 200
	smallEnough = 32 << 20
)

func refuse(name, format string, args ...any) error {
	return valid.Problems{{File: name, Message: fmt.Sprintf(format, args...)}}
}

// extract unpacks an archive into a folder, and returns the path of its study file. It writes nothing
// until it has found every entry harmless.
func extract(ctx context.Context, archive io.ReaderAt, size int64, dir string, maxBytes int64) (string, error) {
	reader, err := zip.NewReader(archive, size)
	if err != nil && !errors.Is(err, zip.ErrInsecurePath) {
		return "", refuse("", "the upload is not a zip archive; zip the study file together with the files that it names")
	}
	entries, err := inspect(reader, uint64(min(maxBytes, max(maxRatio*size, smallEnough))))
	if err != nil {
		return "", err
	}
	file, err := studyFile(entries)
	if err != nil {
		return "", err
	}
	root, err := os.OpenRoot(dir)
	if err != nil {
		return "", err
	}
	defer root.Close()
	for _, entry := range entries {
		if err := ctx.Err(); err != nil {
			return "", err
		}
		if err := extractEntry(root, entry); errors.Is(err, syscall.ENOSPC) {
			return "", err
		} else if err != nil {
			return "", refuse(entry.Name, "cannot be unpacked (%v); zip the study again, plainly and with no password", err)
		}
	}
	return filepath.Join(dir, file), nil
}

// inspect returns the archive's files under clean names. The zip reader holds each to the size that it declares.
func inspect(reader *zip.Reader, limit uint64) ([]*zip.File, error) {
	if len(reader.File) > maxEntries {
		return nil, refuse("", "the archive has more than %d entries; leave out what the study does not name", maxEntries)
	}
	var entries []*zip.File
	left := limit
	for _, entry := range reader.File {
		name := strings.ReplaceAll(entry.Name, `\`, "/") // as some Windows programs write it
		switch {
		case !filepath.IsLocal(name) || len(name) > 1 && name[1] == ':':
			return nil, refuse(entry.Name, "would lie outside the archive's folder; zip the study from a folder that holds all its files")
		case entry.Mode().IsDir() || strings.HasSuffix(name, "/") || strings.HasPrefix(name, "__MACOSX/"):
			continue
		case entry.Mode()&fs.ModeType != 0:
			return nil, refuse(entry.Name, "is a link or a device; zip the file itself")
		case entry.UncompressedSize64 > left:
			return nil, refuse(entry.Name, "takes the archive past the %d MB that it may expand to; crop or compress the grids, as GeoTIFF does", limit>>20)
		}
		left -= entry.UncompressedSize64
		entry.Name = path.Clean(name)
		entries = append(entries, entry)
	}
	return entries, nil
}

// studyFile chooses the YAML file nearest the top, and one called study before any other.
func studyFile(entries []*zip.File) (string, error) {
	var best []string
	least := 0
	for _, entry := range entries {
		base := strings.ToLower(path.Base(entry.Name))
		if !slices.Contains([]string{".yaml", ".yml"}, path.Ext(base)) || strings.HasPrefix(base, ".") {
			continue
		}
		rank := strings.Count(entry.Name, "/")
		if !strings.HasPrefix(base, "study.") {
			rank += maxEntries
		}
		if best == nil || rank < least {
			best, least = nil, rank
		}
		if rank == least {
			best = append(best, entry.Name)
		}
	}
	switch len(best) {
	case 0:
		return "", refuse("", "the archive has no study file; add study.yaml")
	case 1:
		return best[0], nil
	}
	return "", refuse("", "the archive has both %s and %s; keep one study file, called study.yaml", best[0], best[1])
}

func extractEntry(root *os.Root, entry *zip.File) error {
	if err := root.MkdirAll(path.Dir(entry.Name), 0o755); err != nil {
		return err
	}
	in, err := entry.Open()
	if err != nil {
		return err
	}
	defer in.Close()
	out, err := root.OpenFile(entry.Name, os.O_WRONLY|os.O_CREATE|os.O_EXCL, 0o644)
	if err != nil {
		return err
	}
	_, err = io.Copy(out, in)
	return errors.Join(err, out.Close())
}

// Zip writes kept files as an archive that Upload takes.
func Zip(ctx context.Context, w io.Writer, s *store.Store, files []result.File) error {
	archive := zip.NewWriter(w)
	for _, file := range files {
		entry, err := archive.CreateHeader(&zip.FileHeader{Name: file.Name, Method: zip.Deflate, Modified: time.Now()})
		if err != nil {
			return err
		}
		if err := s.CopyFile(ctx, entry, file); err != nil {
			return err
		}
	}
	return archive.Close()
}
