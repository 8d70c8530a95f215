package queue

import (
	"crypto/sha256"
	"debug/elf"
	"encoding/binary"
	"encoding/hex"
	"fmt"
	"os"
	"runtime"
	"sync"
)

// Build identifies this executable. Results are shared only within one build, so that none outlives
// a change to the code that made it.
var Build = sync.OnceValues(func() (string, error) {
	path, err := os.Executable()
	if runtime.GOOS == "linux" {
		path, err = "/proc/self/exe", nil // which holds even if the file has since been replaced
	}
	var identity []byte
	if err == nil {
		identity, err = identify(path)
	}
	if err != nil {
		return "", fmt.Errorf("identifying this program: %w", err)
	}
	return hash(identity)[:16], nil
})

// identify returns the Go linker's hash of an executable, or where there is none, all of it.
func identify(path string) ([]byte, error) {
	if file, err := elf.Open(path); err == nil {
		defer file.Close()
		const shortestNote = 64
		if note := file.Section(".note.go.buildid"); note != nil && note.Size >= shortestNote {
			return note.Data()
		}
	}
	return os.ReadFile(path)
}

// hash returns 160 bits of the SHA-256 of a list of byte strings, in hexadecimal.
func hash(parts ...[]byte) string {
	h := sha256.New()
	for _, part := range parts {
		h.Write(binary.BigEndian.AppendUint64(nil, uint64(len(part))))
		h.Write(part)
	}
	return hex.EncodeToString(h.Sum(nil)[:20])
}
