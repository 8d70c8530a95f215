// Command portrisk maps the tsunami and earthquake risk of a port.
package main

import (
	"context"
	"encoding/json"
	"errors"
	"fmt"
	"os"
	"os/signal"
	"syscall"

	"github.com/spf13/cobra"

	"github.com/portrisk/portrisk/internal/progress"
	"github.com/portrisk/portrisk/internal/valid"
)

// root is the program. Each command has a file of its own, which adds it here.
var root = &cobra.Command{
	Use:           "portrisk",
	Short:         "Tsunami and earthquake risk maps for ports",
	SilenceUsage:  true,
	SilenceErrors: true,
}

// asJSON is set by --json.
var asJSON bool

func main() {
	root.PersistentFlags().BoolVar(&asJSON, "json", false, "print one JSON value on standard output")
	started := false
	root.PersistentPreRunE = func(cmd *cobra.Command, _ []string) error {
		err := errors.Join(cmd.ValidateRequiredFlags(), cmd.ValidateFlagGroups())
		started = err == nil
		return err
	}

	ctx, stop := signal.NotifyContext(context.Background(), os.Interrupt, syscall.SIGTERM, syscall.SIGHUP)
	context.AfterFunc(ctx, stop) // a second signal ends the program at once
	cmd, err := root.ExecuteContextC(progress.With(ctx, progress.Bar(os.Stderr)))
	problems, badInput := errors.AsType[valid.Problems](err)
	switch {
	case err == nil:
	case !started:
		exit(2, fmt.Sprintf("portrisk: %v\nUsage: %s\nSee '%s --help'.", err, cmd.UseLine(), cmd.CommandPath()))
	case ctx.Err() != nil:
		exit(130, "portrisk: stopped")
	case badInput:
		if asJSON {
			_ = printJSON(map[string]any{"problems": problems}) // they follow on standard error in any case
		}
		exit(2, problems.Error())
	default:
		exit(1, "portrisk: "+err.Error())
	}
}

func exit(code int, message string) {
	fmt.Fprintln(os.Stderr, message)
	os.Exit(code)
}

func printJSON(value any) error {
	encoder := json.NewEncoder(os.Stdout)
	encoder.SetIndent("", "  ")
	encoder.SetEscapeHTML(false)
	return encoder.Encode(value)
}
