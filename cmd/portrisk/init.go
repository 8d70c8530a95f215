package main

import (
	"fmt"

	"github.com/spf13/cobra"

	"github.com/portrisk/portrisk/data/example"
	"github.com/portrisk/portrisk/internal/starter"
)

func init() {
	var own starter.Options
	var template bool
	cmd := &cobra.Command{
		Use:   "init [DIR]",
		Short: "Write a study to edit: the example port, or one on your own terrain",
		Long:  "Write DIR/study.yaml and the files that go with it. DIR is the current folder if it is left out.",
		Example: "  portrisk init example\n" +
			"  portrisk init my-port --terrain gebco.nc --terrain harbour.tif --area 60.55,25.25,60.65,25.35\n" +
			"  portrisk init my-port --template",
		Args: cobra.MaximumNArgs(1),
		RunE: func(cmd *cobra.Command, args []string) (err error) {
			dir := append(args, ".")[0]
			var written struct {
				Study    string   `json:"study_file,omitempty"`
				Template string   `json:"template_file,omitempty"`
				Notes    []string `json:"notes,omitempty"`
			}
			switch {
			case own.Terrain != nil || own.CRS != "" || own.Area != nil:
				written.Study, written.Notes, err = starter.WriteStudy(cmd.Context(), dir, own)
			case !template:
				written.Study, err = example.Write(dir)
			}
			if err == nil && template {
				written.Template, err = starter.WriteTemplate(dir)
			}
			if err != nil {
				return err
			} else if asJSON {
				return printJSON(written)
			}
			if template {
				fmt.Printf("Wrote %s. Its first sheet says how to use it.\n", written.Template)
			}
			for _, note := range written.Notes {
				fmt.Println(note)
			}
			if written.Study != "" {
				fmt.Printf("Wrote %s. Next: portrisk check %[1]s --preview preview.png\n", written.Study)
			}
			return nil
		},
	}
	cmd.Flags().StringArrayVar(&own.Terrain, "terrain", nil, "start from this grid `FILE`; repeat it, coarsest first")
	cmd.Flags().StringVar(&own.CRS, "crs", "", "the coordinate system of terrain files that name none, such as EPSG:32641")
	cmd.Flags().Float64SliceVar(&own.Area, "area", nil, "assess only `WEST,SOUTH,EAST,NORTH`, in degrees")
	cmd.Flags().BoolVar(&template, "template", false, "write DIR/port.xlsx, a workbook for assets, sections, borings and profiles")
	root.AddCommand(cmd)
}
