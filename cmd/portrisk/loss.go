package main

import (
	"context"
	"encoding/json"
	"errors"
	"math"
	"os"

	"github.com/spf13/cobra"

	"github.com/portrisk/portrisk/data/store"
	"github.com/portrisk/portrisk/internal/assess/loss"
	"github.com/portrisk/portrisk/internal/console"
	"github.com/portrisk/portrisk/internal/valid"
)

func init() {
	root.AddCommand(lossCommand(), retrofitsCommand())
}

func lossCommand() *cobra.Command {
	var run int64
	cmd := &cobra.Command{
		Use:   "loss STUDY",
		Short: "Show a study's expected yearly loss, and whose missing data matter most",
		Args:  cobra.ExactArgs(1),
		RunE: func(cmd *cobra.Command, args []string) error {
			var report loss.Report
			if err := readDocument(cmd.Context(), args[0], run, loss.ReportDocument, &report); err != nil {
				return err
			}
			if asJSON {
				return printJSON(report)
			}
			return console.Loss(os.Stdout, &report)
		},
	}
	cmd.Flags().Int64Var(&run, "run", 0, "an earlier run, in place of the published one")
	return cmd
}

func retrofitsCommand() *cobra.Command {
	var run int64
	var amount float64
	var safetyFirst, options bool
	cmd := &cobra.Command{
		Use:     "retrofits STUDY",
		Short:   "Choose the retrofits that avoid the most loss for a budget",
		Example: "  portrisk retrofits example --budget 5000000 --safety-first",
		Args:    cobra.ExactArgs(1),
		RunE: func(cmd *cobra.Command, args []string) error {
			var budget *float64
			if cmd.Flags().Changed("budget") {
				budget = &amount
			}
			if !(amount >= 0) || math.IsInf(amount, 0) {
				return valid.Problems{{Key: "--budget", Message: "give an amount of 0 or more, in the study's currency"}}
			}
			var catalogue loss.Catalogue
			switch err := readDocument(cmd.Context(), args[0], run, loss.RetrofitsDocument, &catalogue); {
			case err != nil:
				return err
			case options && asJSON:
				return printJSON(catalogue)
			case options:
				return console.Options(os.Stdout, &catalogue)
			case asJSON:
				return printJSON(catalogue.Plan(budget, safetyFirst))
			}
			return console.Plan(os.Stdout, catalogue.Plan(budget, safetyFirst))
		},
	}
	flags := cmd.Flags()
	flags.Float64Var(&amount, "budget", 0, "in the study's currency (default the most that is of use)")
	flags.BoolVar(&safetyFirst, "safety-first", false, "put life safety, then the performance grades, before the loss avoided")
	flags.BoolVar(&options, "options", false, "list every analysed option, in place of a plan")
	flags.Int64Var(&run, "run", 0, "an earlier run, in place of the published one")
	cmd.MarkFlagsMutuallyExclusive("options", "budget")
	cmd.MarkFlagsMutuallyExclusive("options", "safety-first")
	return cmd
}

// readDocument decodes one of a stored run's documents.
func readDocument(ctx context.Context, study string, id int64, name string, into any) error {
	return withStore(ctx, func(db *store.Store) error {
		run, err := db.Run(ctx, study, id)
		if errors.Is(err, store.ErrNotFound) {
			return valid.Problems{{Message: err.Error() + "; give the name of a study that 'portrisk run' has published"}}
		} else if err != nil {
			return err
		}
		encoded, err := db.Document(ctx, run, name)
		if err != nil {
			return err
		}
		return json.Unmarshal(encoded, into)
	})
}
