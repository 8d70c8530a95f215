package main

import (
	"fmt"

	"github.com/spf13/cobra"

	"github.com/portrisk/portrisk/data/study"
)

func init() {
	root.AddCommand(&cobra.Command{
		Use:   "check STUDY.yaml",
		Short: "Report every problem in a study; store nothing",
		Args:  cobra.ExactArgs(1),
		RunE: func(cmd *cobra.Command, args []string) error {
			s, err := study.Load(cmd.Context(), args[0])
			if err != nil {
				return err
			}
			if asJSON {
				return printJSON(map[string]any{"study": s.Name, "warnings": s.Warnings})
			}
			for _, warning := range s.Warnings {
				fmt.Println("warning:", warning)
			}
			fmt.Println("No problems.")
			return nil
		},
	})
}
