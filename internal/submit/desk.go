// Package submit takes the studies that editors upload and the edits that they make, checks them at
// once, and assesses them in the background.
package submit

import (
	"context"
	"errors"
	"io"
	"os"
	"strings"

	"github.com/portrisk/portrisk/data/store"
	"github.com/portrisk/portrisk/data/study"
	"github.com/portrisk/portrisk/internal/result"
	"github.com/portrisk/portrisk/internal/valid"
)

// A Desk receives submissions for one server.
type Desk struct {
	store *store.Store
	// turn lets one submission be checked at a time, which bounds the memory and disk that they take.
	turn chan struct{}
	wake chan struct{}
}

// New returns the desk of a store.
func New(s *store.Store) *Desk {
	return &Desk{store: s, turn: make(chan struct{}, 1), wake: make(chan struct{}, 1)}
}

// Upload checks a zipped study, which may expand to maxBytes, and queues it.
func (d *Desk) Upload(ctx context.Context, archive io.Reader, maxBytes int64) (store.Submission, error) {
	spool, err := os.CreateTemp("", "portrisk-upload-")
	if err != nil {
		return store.Submission{}, err
	}
	defer spool.Close()
	if err := os.Remove(spool.Name()); err != nil { // it lasts until it is closed, and no longer after a crash
		return store.Submission{}, err
	}
	size, err := io.Copy(spool, archive)
	if err != nil {
		return store.Submission{}, err
	}
	return d.receive(ctx, func(dir string) (store.Submission, error) {
		file, err := extract(ctx, spool, size, dir, maxBytes)
		if err != nil {
			return store.Submission{}, err
		}
		s, err := study.LoadWithin(ctx, dir, file)
		if err != nil {
			return store.Submission{}, err
		}
		return d.store.SubmitUpload(ctx, s.Name, filesOf(s))
	})
}

// receive checks and queues a submission in its turn, in a folder of its own.
func (d *Desk) receive(ctx context.Context, check func(dir string) (store.Submission, error)) (job store.Submission, err error) {
	select {
	case d.turn <- struct{}{}:
		defer func() { <-d.turn }()
	case <-ctx.Done():
		return job, ctx.Err()
	}
	err = inFolder(func(dir string) error {
		job, err = check(dir)
		return err
	})
	select {
	case d.wake <- struct{}{}:
	default:
	}
	return job, err
}

// inFolder does some work in a temporary folder, whose name it takes out of any problems.
func inFolder(work func(dir string) error) error {
	dir, err := os.MkdirTemp("", "portrisk-study-")
	if err != nil {
		return err
	}
	defer os.RemoveAll(dir)
	err = work(dir)
	problems, ok := errors.AsType[valid.Problems](err)
	if !ok {
		return err
	}
	for i := range problems {
		problems[i].File, problems[i].Message = without(dir, problems[i].File), without(dir, problems[i].Message)
	}
	return problems
}

func without(dir, text string) string { return strings.ReplaceAll(text, dir+"/", "") }

func filesOf(s *study.Study) []result.File {
	files := make([]result.File, len(s.Files))
	for i, path := range s.Files {
		files[i] = result.File{Name: path.Name, Path: path.Resolved}
	}
	return files
}
