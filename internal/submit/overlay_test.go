package submit

import (
	"os"
	"path/filepath"
	"strings"
	"testing"

	"golang.org/x/text/encoding/unicode"
)

func TestAStudyFileWithTabsInUTF16TakesEdits(t *testing.T) {
	const study = "name: port\nterrain:\n\t- file: a.tif\n"
	encoded, err := unicode.UTF16(unicode.LittleEndian, unicode.UseBOM).NewEncoder().String(study)
	file := filepath.Join(t.TempDir(), "study.yaml")
	if err != nil || os.WriteFile(file, []byte(encoded), 0o644) != nil {
		t.Fatal("the study file cannot be written")
	}
	if _, err := openOverlay(filepath.Dir(file), file); err != nil {
		t.Fatal(err)
	}
	if text, _ := os.ReadFile(file); !strings.HasPrefix(string(text), study+"\n"+editsKey) {
		t.Errorf("it is now %q", text)
	}
}
