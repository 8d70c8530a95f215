package main

import (
	"errors"
	"fmt"
	"os"
	"strconv"

	"github.com/spf13/cobra"

	"github.com/portrisk/portrisk/data/store"
	"github.com/portrisk/portrisk/internal/compare"
	"github.com/portrisk/portrisk/internal/valid"
)

func init() {
	root.AddCommand(&cobra.Command{
		Use:   "compare STUDY [BEFORE [AFTER]]",
		Short: "Show what changed between two runs; by default, from the previous to the published one",
		Args:  cobra.RangeArgs(1, 3),
		RunE: func(cmd *cobra.Command, args []string) error {
			var ids [2]int64
			for i, arg := range args[1:] {
				var err error
				if ids[i], err = strconv.ParseInt(arg, 10, 64); err != nil || ids[i] < 1 {
					return valid.Problems{{Message: fmt.Sprintf("%q is not a run; give a run's number", arg)}}
				}
			}
			return withStore(cmd.Context(), func(s *store.Store) error {
				var c *compare.Comparison
				after, err := s.Run(cmd.Context(), args[0], ids[1])
				if err == nil {
					c, err = compare.Stored(cmd.Context(), s, ids[0], after)
				}
				switch {
				case errors.Is(err, store.ErrNotFound):
					return valid.Problems{{Message: fmt.Sprintf("%v; name a study that has two runs, and any run by its number", err)}}
				case err != nil:
					return err
				case asJSON:
					return printJSON(c)
				}
				return c.Print(os.Stdout)
			})
		},
	})
}
