package store

import (
	"bytes"
	"cmp"
	"context"
	"crypto/sha256"
	"database/sql"
	"encoding/hex"
	"errors"
	"fmt"
	"io"
	"os"
	"path/filepath"
	"slices"
	"strings"

	"github.com/portrisk/portrisk/internal/result"
)

const (
	partSize = 1 << 20
	// maxKeptBytes bounds the copy of a study's files. A study may name a grid of the whole world.
	maxKeptBytes = 2 << 30
)

// A source is a file on its way into the store.
type source struct {
	result.File
	text []byte // the contents, if they are not those at Path
}

func (f source) open() (io.ReadCloser, error) {
	if f.text != nil {
		return io.NopCloser(bytes.NewReader(f.text)), nil
	}
	return os.Open(f.Path)
}

// measure sets the size and checksum.
func (f *source) measure() error {
	reader, err := f.open()
	if err != nil {
		return err
	}
	defer reader.Close()
	hash := sha256.New()
	f.Size, err = io.Copy(hash, reader)
	f.SHA256 = hex.EncodeToString(hash.Sum(nil))
	return err
}

// keepInputs stores a run's files and returns their list. If they cannot be kept, the run still can:
// it gains a warning, and the list is nil.
func (s *Store) keepInputs(ctx context.Context, tx *sql.Tx, run *result.Run) ([]result.File, error) {
	if len(run.Inputs.Files) == 0 {
		return nil, nil
	}
	sources, reason := portable(run.Inputs.Files)
	if reason == nil {
		return s.keepFiles(ctx, tx, sources)
	}
	run.Warnf("the study's files are not kept with the run, so it cannot be downloaded or edited on the map: %v", reason)
	return nil, nil
}

// portable names a study's files from the folder that holds them all, so that their relative paths
// hold wherever they are unpacked. Absolute paths in the study file become relative.
func portable(files []result.File) ([]source, error) {
	sources := make([]source, len(files))
	var root string
	var total int64
	for i, file := range files {
		if total += file.Size; total > maxKeptBytes {
			return nil, fmt.Errorf("they pass %d GB", maxKeptBytes>>30)
		}
		f := &sources[i]
		f.File = file
		var err error
		if f.Path, err = filepath.Abs(f.Path); err != nil {
			return nil, err
		}
		if err := f.measure(); err != nil || file.SHA256 != "" && f.SHA256 != file.SHA256 {
			return nil, fmt.Errorf("%s changed or went during the run", file.Name)
		}
		root = cmp.Or(root, filepath.Dir(f.Path))
		for root != "/" && !strings.HasPrefix(f.Path, root+"/") {
			root = filepath.Dir(root)
		}
	}
	study := &sources[0]
	var err error
	if study.text, err = os.ReadFile(study.Path); err != nil {
		return nil, err
	}
	var renames []string
	for _, f := range slices.SortedFunc(slices.Values(sources[1:]), func(a, b source) int { return len(b.Name) - len(a.Name) }) {
		if relative, err := filepath.Rel(filepath.Dir(study.Path), f.Path); err == nil && filepath.IsAbs(f.Name) {
			renames = append(renames, f.Name, relative)
		}
	}
	study.text = []byte(strings.NewReplacer(renames...).Replace(string(study.text)))
	err = study.measure()
	seen := map[string]bool{}
	var unique []source
	for _, f := range sources {
		if f.Name = strings.TrimPrefix(strings.TrimPrefix(f.Path, root), "/"); !seen[f.Name] {
			seen[f.Name] = true
			unique = append(unique, f)
		}
	}
	return unique, err
}

// keepFiles stores the contents that the database lacks, and returns the list of the files.
func (s *Store) keepFiles(ctx context.Context, tx *sql.Tx, sources []source) ([]result.File, error) {
	// In one order, so that two writers with files in common cannot wait for each other.
	for _, f := range slices.SortedFunc(slices.Values(sources), func(a, b source) int { return strings.Compare(a.SHA256, b.SHA256) }) {
		var kept bool
		err := tx.QueryRowContext(ctx, `SELECT EXISTS (SELECT FROM file_parts WHERE sha256 = $1)`, f.SHA256).Scan(&kept)
		if err == nil && !kept {
			err = s.keepContents(ctx, tx, f)
		}
		if err != nil {
			return nil, fmt.Errorf("storing %s: %w", f.Name, err)
		}
	}
	files := make([]result.File, len(sources))
	for i, f := range sources {
		files[i] = f.File
	}
	return files, nil
}

func (s *Store) keepContents(ctx context.Context, tx *sql.Tx, f source) error {
	reader, err := f.open()
	if err != nil {
		return err
	}
	defer reader.Close()
	hash := sha256.New()
	buffer := make([]byte, min(partSize, f.Size+1))
	for part, n := 0, len(buffer); n == len(buffer); part++ {
		if n, err = io.ReadFull(reader, buffer); err != nil && !errors.Is(err, io.EOF) && !errors.Is(err, io.ErrUnexpectedEOF) {
			return err
		}
		hash.Write(buffer[:n])
		if err := s.room(4 * partSize); err != nil {
			return err
		}
		if _, err := tx.ExecContext(ctx, `INSERT INTO file_parts VALUES ($1, $2, $3) ON CONFLICT DO NOTHING`,
			f.SHA256, part, compressor().EncodeAll(buffer[:n], nil)); err != nil {
			return err
		}
	}
	if hex.EncodeToString(hash.Sum(nil)) != f.SHA256 {
		return errors.New("it changed while it was being read; run the study again")
	}
	return nil
}

// CopyFile writes the contents of a kept file. It holds no connection while it waits for w.
func (s *Store) CopyFile(ctx context.Context, w io.Writer, file result.File) error {
	var plain []byte
	for part, left := 0, file.Size; left > 0; part++ {
		var compressed []byte
		err := s.db.QueryRowContext(ctx, `SELECT data FROM file_parts WHERE sha256 = $1 AND part = $2`, file.SHA256, part).Scan(&compressed)
		if err != nil {
			return missing(err, "the contents of %s", file.Name)
		}
		if plain, err = decompressor().DecodeAll(compressed, plain[:0]); err != nil {
			return err
		}
		if _, err := w.Write(plain); err != nil {
			return err
		}
		left -= int64(len(plain))
	}
	return nil
}
