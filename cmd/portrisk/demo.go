package main

import (
	"fmt"
	"os"
	"runtime"

	"github.com/spf13/cobra"

	"github.com/portrisk/portrisk/data/example"
	"github.com/portrisk/portrisk/data/store"
	"github.com/portrisk/portrisk/data/study"
	"github.com/portrisk/portrisk/internal/console"
)

func init() {
	cmd := &cobra.Command{
		Use:   "demo",
		Short: "Assess the example port, which is invented, and serve it",
		Args:  cobra.NoArgs,
		RunE: func(cmd *cobra.Command, _ []string) error {
			return serve(cmd.Context(), func(db *store.Store) error {
				fmt.Fprintln(os.Stderr, "Assessing the example port…")
				// The store keeps a copy of the files, and 'portrisk init' writes one to edit.
				dir, err := os.MkdirTemp("", "portrisk-demo-")
				if err != nil {
					return err
				}
				defer os.RemoveAll(dir)
				file, err := example.Write(dir)
				if err != nil {
					return err
				}
				s, err := study.Load(cmd.Context(), file)
				if err != nil {
					return err
				}
				run, err := assessAndPublish(cmd.Context(), db, s, runtime.GOMAXPROCS(0))
				if err != nil || asJSON {
					return err
				}
				return console.Run(os.Stdout, run)
			})
		},
	}
	addServeFlags(cmd)
	root.AddCommand(cmd)
}
