package private

import (
	"errors"
	"fmt"
	"os"
	"os/exec"
	"path/filepath"
	"regexp"
	"strconv"
)

// oldestVersion is the first PostgreSQL that has all that the store's SQL uses.
const oldestVersion = 13

var versionPattern = regexp.MustCompile(`\(PostgreSQL\) (\d+)`)

// An installation is one major version of PostgreSQL on this machine.
type installation struct {
	bin     string
	version int
	postGIS bool
}

// programs returns the folder of the programs that open a cluster of a major version, or for "" of the
// newest version that has PostGIS.
func programs(version string) (string, error) {
	return choose(installations(), version)
}

func choose(found []installation, version string) (string, error) {
	var best installation
	for _, in := range found {
		if version != "" && version != strconv.Itoa(in.version) || in.version < oldestVersion {
			continue
		}
		if in.postGIS && !best.postGIS || in.postGIS == best.postGIS && in.version > best.version {
			best = in
		}
	}
	switch {
	case best.postGIS:
		return best.bin, nil
	case best.bin != "":
		return "", fmt.Errorf("PostgreSQL %d lacks PostGIS; install postgresql-%[1]d-postgis-3, or name a server with --database-url", best.version)
	case version != "":
		return "", fmt.Errorf("the data folder needs PostgreSQL %s; install postgresql-%[1]s-postgis-3, "+
			"or restore a backup into a new data folder", version)
	}
	return "", errors.New("found no PostgreSQL 13 or later; install postgresql and postgresql-postgis, or name a server with --database-url")
}

// installations looks where Debian and Red Hat put the server, and on the PATH.
func installations() []installation {
	debian, _ := filepath.Glob("/usr/lib/postgresql/*/bin/postgres")
	redHat, _ := filepath.Glob("/usr/pgsql-*/bin/postgres")
	servers := append(debian, redHat...)
	if onPath, err := exec.LookPath("postgres"); err == nil {
		if target, err := filepath.EvalSymlinks(onPath); err == nil {
			servers = append(servers, target)
		}
	}
	var found []installation
	for _, server := range servers {
		banner, _ := exec.Command(server, "--version").Output()
		match := versionPattern.FindSubmatch(banner)
		if match == nil {
			continue
		}
		in := installation{bin: filepath.Dir(server)}
		in.version, _ = strconv.Atoi(string(match[1]))
		for _, share := range []string{"../../../../share/postgresql/" + string(match[1]), "../share", "../share/postgresql", "../share/pgsql"} {
			if _, err := os.Stat(filepath.Join(in.bin, share, "extension", "postgis.control")); err == nil {
				in.postGIS = true
			}
		}
		found = append(found, in)
	}
	return found
}
