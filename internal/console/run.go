// Package console writes results for a person at a terminal.
package console

import (
	"bytes"
	"cmp"
	"fmt"
	"io"
	"slices"
	"strings"
	"text/tabwriter"
	"unicode"

	"github.com/portrisk/portrisk/internal/result"
	"github.com/portrisk/portrisk/structures"
)

const maxRows = 25

var worstFirst = []structures.Risk{structures.Severe, structures.High, structures.Unknown, structures.Moderate, structures.Low}

// Run writes how many of a run's assets have each risk, the worst of them, and the warnings.
func Run(w io.Writer, run *result.Run) error {
	var out bytes.Buffer
	fmt.Fprintf(&out, "%s: run %d of study %s is published.\n", printable(run.Title), run.ID, run.Study)
	counts := map[structures.Risk]int{}
	assets := make([]*result.Asset, len(run.Assets))
	for i := range run.Assets {
		assets[i] = &run.Assets[i]
		counts[assets[i].Risk]++
	}
	if len(assets) > 0 {
		fmt.Fprintf(&out, "Assets by risk: %s.\n\n", Risks(counts))
		slices.SortStableFunc(assets, func(a, b *result.Asset) int {
			return cmp.Or(slices.Index(worstFirst, a.Risk)-slices.Index(worstFirst, b.Risk),
				cmp.Compare(listingOrder(a), listingOrder(b)))
		})
		rows := [][]string{{"ID", "NAME", "KIND", "RISK", "WHY"}}
		for _, a := range assets[:min(len(assets), maxRows)] {
			rows = append(rows, []string{a.ID, a.Name, a.Kind, string(a.Risk), why(a)})
		}
		if err := Table(&out, rows); err != nil {
			return err
		}
		if len(assets) > maxRows {
			fmt.Fprintf(&out, "… and %d more, none of a higher risk; --json lists all.\n", len(assets)-maxRows)
		}
	}
	if len(run.Warnings) > 0 {
		out.WriteString("\n")
	}
	for _, warning := range run.Warnings {
		fmt.Fprintf(&out, "Warning: %s\n", printable(warning))
	}
	_, err := out.WriteTo(w)
	return err
}

// listingOrder puts the port's own structures before the town's many buildings.
func listingOrder(a *result.Asset) int {
	if a.Kind == "building" {
		return 1
	}
	return 0
}

// Risks words the counts of assets by risk, the worst first.
func Risks(counts map[structures.Risk]int) string {
	var parts []string
	for _, risk := range worstFirst {
		if counts[risk] > 0 {
			parts = append(parts, fmt.Sprintf("%d %s", counts[risk], risk))
		}
	}
	return strings.Join(parts, ", ")
}

func why(a *result.Asset) string {
	c := a.Governing
	if c == nil {
		return "no check applies"
	}
	what := strings.TrimSpace(strings.ReplaceAll(c.Name, "_", " ") + " " + c.Part)
	switch {
	case c.Status == structures.Fail && c.Ratio != nil:
		return fmt.Sprintf("fails by %s in %s (%.2f of capacity)", what, c.Scenario, *c.Ratio)
	case c.Status == structures.Fail:
		return fmt.Sprintf("fails by %s in %s: %s", what, c.Scenario, c.Reason)
	case a.Risk == structures.Unknown:
		return fmt.Sprintf("%s is not assessed: %s", what, c.Reason)
	}
	verdict := "passes"
	if a.Flooded() {
		verdict = "is flooded, but passes"
	}
	if c.Ratio != nil {
		verdict += fmt.Sprintf("; the nearest is %s in %s (%.2f of capacity)", what, c.Scenario, *c.Ratio)
	}
	return verdict
}

// Table writes rows in aligned columns.
func Table(w io.Writer, rows [][]string) error {
	table := tabwriter.NewWriter(w, 0, 0, 2, ' ', 0)
	for _, row := range rows {
		cells := make([]string, len(row))
		for i, cell := range row {
			cells[i] = printable(cell)
		}
		fmt.Fprintln(table, strings.Join(cells, "\t"))
	}
	return table.Flush()
}

// printable keeps a user's text from steering the terminal.
func printable(text string) string {
	return strings.Map(func(r rune) rune {
		if unicode.IsControl(r) {
			return ' '
		}
		return r
	}, text)
}
