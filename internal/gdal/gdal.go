// Package gdal runs GDAL's programs with a list of allowed drivers, no network and a time limit.
package gdal

import (
	"bytes"
	"context"
	"errors"
	"fmt"
	"os"
	"os/exec"
	"regexp"
	"slices"
	"strings"
	"sync"
	"time"
)

const (
	timeLimit   = 10 * time.Minute
	outputLimit = 128 << 20
	memoryLimit = 1536 << 20
)

// A Command is one run of one of GDAL's programs.
type Command struct {
	Program string
	Args    []string
	// Drivers lists the only formats that the program may open. Nil is for a program that opens no user's file.
	Drivers []string
	Stdin   []byte
	// Folder, if set, and Scratch hold the only files that the program may open, where CanConfine.
	Folder  string
	Scratch string
}

// A Failure is a program's refusal of its input.
type Failure struct{ Message string }

func (f Failure) Error() string { return f.Message }

// Run returns what the program prints. The error is a Failure unless the program could not start, or ctx ended.
func (c Command) Run(ctx context.Context) ([]byte, error) {
	env := environment()
	if c.Drivers != nil {
		skipped, err := c.skipped()
		if err != nil {
			return nil, err
		}
		env = append(env, "GDAL_SKIP="+strings.Join(skipped, ","))
	}
	return c.run(ctx, env)
}

func (c Command) run(ctx context.Context, env []string) ([]byte, error) {
	limited, cancel := context.WithTimeout(ctx, timeLimit)
	defer cancel()
	cmd := exec.CommandContext(limited, c.Program, c.Args...)
	if cmd.Err != nil {
		return nil, fmt.Errorf("GDAL is needed for this file; install it, as by 'apt install gdal-bin': %w", cmd.Err)
	}
	stdout, stderr := &capped{limit: outputLimit, full: cancel}, &capped{limit: 1 << 20, full: func() {}}
	cmd.Env, cmd.Stdin, cmd.Stdout, cmd.Stderr = env, bytes.NewReader(c.Stdin), stdout, stderr
	err := runSandboxed(cmd, c.Folder, c.Scratch)
	_, exited := errors.AsType[*exec.ExitError](err)
	complaint := firstError.FindSubmatch(stderr.data)
	switch {
	case ctx.Err() != nil:
		return nil, ctx.Err()
	case stdout.overflowed:
		return nil, Failure{fmt.Sprintf("it holds more than the limit of %d MB", outputLimit>>20)}
	case limited.Err() != nil:
		return nil, Failure{fmt.Sprintf("it took more than the limit of %v", timeLimit)}
	case err != nil && !exited:
		return nil, fmt.Errorf("running %s: %w", c.Program, err)
	case complaint != nil: // even on exit 0, which GDAL gives after skipping what it could not read
		return nil, Failure{strings.TrimRight(string(complaint[1]), ". ")}
	case exited:
		return nil, Failure{"its format is not recognised"}
	}
	return stdout.data, nil
}

var (
	firstError = regexp.MustCompile(`(?m)^ERROR \d+: (.{0,300})`)
	formatLine = regexp.MustCompile(`(?m)^  (.+?) -[a-z, ]*- ?\(`)

	rasterDrivers = sync.OnceValues(func() ([]string, error) { return installed("gdalinfo") })
	vectorDrivers = sync.OnceValues(func() ([]string, error) { return installed("ogrinfo") })
)

// skipped lists the installed drivers that are not allowed. Unloading them also keeps them from the
// side files that GDAL opens by itself, such as masks and overviews.
func (c Command) skipped() ([]string, error) {
	list := rasterDrivers
	if strings.HasPrefix(c.Program, "ogr") {
		list = vectorDrivers
	}
	all, err := list()
	return slices.DeleteFunc(slices.Clone(all), func(d string) bool { return slices.Contains(c.Drivers, d) }), err
}

func installed(program string) ([]string, error) {
	out, err := Command{Program: program, Args: []string{"--formats"}}.run(context.Background(), environment())
	if err != nil {
		return nil, err
	}
	var names []string
	for _, match := range formatLine.FindAllSubmatch(out, -1) {
		names = append(names, string(match[1]))
	}
	if len(names) == 0 {
		return nil, fmt.Errorf("%s lists no formats; reinstall GDAL", program)
	}
	return names, nil
}

// environment passes on where GDAL is installed, and none of the user's other settings or secrets.
func environment() []string {
	env := []string{
		"LC_ALL=C.UTF-8", "PROJ_NETWORK=OFF", "CPL_VSIL_CURL_ALLOWED_FILENAME=none", "GDAL_VRT_ENABLE_PYTHON=NO",
		"GDAL_CACHEMAX=64", "AAIGRID_DATATYPE=Float64", "CPL_VSIL_GZIP_WRITE_PROPERTIES=NO", "OPENBLAS_NUM_THREADS=1", "HDF5_USE_FILE_LOCKING=FALSE",
	}
	for _, name := range []string{"PATH", "TMPDIR", "LD_LIBRARY_PATH", "GDAL_DATA", "GDAL_DRIVER_PATH", "PROJ_DATA", "PROJ_LIB"} {
		if value, ok := os.LookupEnv(name); ok {
			env = append(env, name+"="+value)
		}
	}
	return env
}

// capped keeps what is written to it up to a limit, and calls full past that.
type capped struct {
	data       []byte
	limit      int
	full       func()
	overflowed bool
}

func (c *capped) Write(p []byte) (int, error) {
	if c.overflowed = c.overflowed || len(c.data)+len(p) > c.limit; c.overflowed {
		c.full()
	} else {
		c.data = append(c.data, p...)
	}
	return len(p), nil
}
