// Package version names this build of the program.
package version

// Number is the program's version. `make build` adds the commit.
var Number = "0.1.0"
