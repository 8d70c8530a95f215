package main

import (
	"fmt"
	"os"

	"github.com/goccy/go-yaml"
	"github.com/spf13/cobra"

	"github.com/portrisk/portrisk/internal/calc"
	"github.com/portrisk/portrisk/internal/valid"
)

func init() {
	var example bool
	cmd := &cobra.Command{
		Use:     "calc [METHOD FILE]",
		Short:   "Run one calculation, with no database; alone, list the methods",
		Example: "  portrisk calc quay --example > quay.yaml\n  portrisk calc quay quay.yaml",
		Args:    cobra.MaximumNArgs(2),
		RunE: func(cmd *cobra.Command, args []string) error {
			if len(args) == 0 {
				return printResult(calc.Methods())
			}
			method, err := calc.Find(args[0])
			if err != nil {
				return err
			}
			if example {
				text, err := method.Example()
				if err == nil && asJSON {
					text, err = yaml.YAMLToJSON(text)
				}
				fmt.Printf("%s", text)
				return err
			}
			if len(args) < 2 {
				return valid.Problems{{Message: fmt.Sprintf("name an input file; 'portrisk calc %s --example' prints one", args[0])}}
			}
			out, err := method.Run(cmd.Context(), args[1])
			if err != nil {
				return err
			}
			return printResult(out)
		},
	}
	cmd.Flags().BoolVar(&example, "example", false, "print an input file for the method")
	root.AddCommand(cmd)
}

// printResult prints a value as JSON under --json, and otherwise as tables.
func printResult(value any) error {
	if asJSON {
		return printJSON(value)
	}
	return calc.Print(os.Stdout, value)
}
