package main

import (
	"fmt"
	"runtime"

	"github.com/spf13/cobra"

	"github.com/portrisk/portrisk/hazard/shallowwater"
	"github.com/portrisk/portrisk/internal/version"
)

func init() {
	root.AddCommand(&cobra.Command{
		Use:   "version",
		Short: "Print the version, and the solver's path on this processor",
		Args:  cobra.NoArgs,
		RunE: func(*cobra.Command, []string) error {
			platform := runtime.GOOS + "/" + runtime.GOARCH
			if asJSON {
				return printJSON(map[string]string{"version": version.Number, "go": runtime.Version(), "platform": platform, "kernel": shallowwater.Kernel()})
			}
			_, err := fmt.Printf("portrisk %s (%s, %s)\nsolver kernel: %s\n", version.Number, runtime.Version(), platform, shallowwater.Kernel())
			return err
		},
	})
}
