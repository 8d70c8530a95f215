package main

import (
	"os"

	"github.com/spf13/cobra"

	"github.com/portrisk/portrisk/data/study"
	"github.com/portrisk/portrisk/internal/inspect"
)

func init() {
	var preview string
	cmd := &cobra.Command{
		Use:     "check STUDY.yaml",
		Short:   "Report every problem in a study, or what was understood; store nothing",
		Example: "  portrisk check port/study.yaml --preview port.png",
		Args:    cobra.ExactArgs(1),
		RunE: func(cmd *cobra.Command, args []string) error {
			s, err := study.Load(cmd.Context(), args[0])
			if err != nil {
				return err
			}
			if preview != "" {
				if err := inspect.WritePreview(s, preview); err != nil {
					return err
				}
			}
			if asJSON {
				return printJSON(inspect.Describe(s))
			}
			return inspect.Describe(s).Print(os.Stdout)
		},
	}
	cmd.Flags().StringVar(&preview, "preview", "", "draw the terrain and the assets in this `FILE.png`")
	root.AddCommand(cmd)
}
