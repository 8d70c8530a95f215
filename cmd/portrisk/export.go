package main

import (
	"fmt"

	"github.com/spf13/cobra"

	"github.com/portrisk/portrisk/data/store"
	"github.com/portrisk/portrisk/internal/export"
)

func init() {
	var order export.Order
	cmd := &cobra.Command{
		Use:   "export STUDY --out FILE",
		Short: "Write a stored run as a GIS file, a spreadsheet or a report",
		Long: "Write a stored run in the format of FILE's extension. STUDY is a study's name, or its file.\n\n" +
			"  .gpkg .xlsx .pmtiles   the whole run\n" +
			"  .geojson .csv          one --layer\n" +
			"  .tif                   one --quantity of a --scenario, as a Cloud-Optimized GeoTIFF\n" +
			"  .html                  the report, of the study or of one --asset",
		Example: "  portrisk export example --out port.gpkg\n  portrisk export example --out depth.tif --scenario design\n  portrisk export example --out q1.html --asset Q1 --lang fa",
		Args:    cobra.ExactArgs(1),
		RunE: func(cmd *cobra.Command, args []string) error {
			order.Study = args[0]
			return withStore(cmd.Context(), func(db *store.Store) error {
				run, err := order.Fill(cmd.Context(), db)
				if err != nil {
					return err
				} else if asJSON {
					return printJSON(map[string]any{"study": run.Study, "run": run.ID, "file": order.File})
				}
				fmt.Printf("Wrote %s from run %d of %s.\n", order.File, run.ID, run.Study)
				return nil
			})
		},
	}
	flags := cmd.Flags()
	flags.StringVar(&order.File, "out", "", "the `FILE` to write")
	flags.Int64Var(&order.Run, "run", 0, "an earlier run's number (default the published one)")
	flags.StringVar(&order.Layer, "layer", "", "assets (the default), checks, or a layer of the map such as inundation")
	flags.StringVar(&order.Scenario, "scenario", "", "only this scenario")
	flags.StringVar(&order.Quantity, "quantity", "", "depth_m (the default), velocity_m_s, surface_pga_g, terrain_m or another raster")
	flags.StringVar(&order.Asset, "asset", "", "report on only this asset's `ID`")
	flags.StringVar(&order.Language, "lang", "", "the report's language: en (the default) or fa")
	_ = cmd.MarkFlagRequired("out") // the flag exists
	root.AddCommand(cmd)
}
