package main

import (
	"fmt"

	"github.com/spf13/cobra"

	"github.com/portrisk/portrisk/data/example"
)

func init() {
	root.AddCommand(&cobra.Command{
		Use:   "init DIR",
		Short: "Write the example port as DIR/study.yaml, to edit",
		Args:  cobra.ExactArgs(1),
		RunE: func(_ *cobra.Command, args []string) error {
			file, err := example.Write(args[0])
			if err != nil {
				return err
			}
			if asJSON {
				return printJSON(map[string]string{"study_file": file})
			}
			fmt.Printf("Wrote %s. Next: portrisk check %[1]s\n", file)
			return nil
		},
	})
}
