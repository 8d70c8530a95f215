package compare

import (
	"cmp"
	"fmt"
	"io"
	"strings"
	"text/tabwriter"
)

// Print writes the comparison for a person to read.
func (c *Comparison) Print(w io.Writer) error {
	out := tabwriter.NewWriter(w, 0, 0, 2, ' ', 0)
	fmt.Fprintf(out, "%s, from run %d to run %d. Assets that differ: %d of %d.\n", c.Study, c.Before, c.After, len(c.Assets), len(c.Assets)+c.Unchanged)
	if len(c.Inputs) > 0 {
		fmt.Fprintln(out, "\nInputs")
		printChanges(out, c.Inputs, 10)
	}
	for _, a := range c.Assets {
		fmt.Fprintf(out, "\n%s %q: ", a.ID, a.Name)
		switch {
		case a.Change != "changed":
			fmt.Fprintf(out, "%s, with risk %s\n", a.Change, cmp.Or(a.RiskAfter, a.RiskBefore))
		case a.RiskBefore == a.RiskAfter:
			fmt.Fprintf(out, "risk stays %s\n", a.RiskAfter)
		default:
			fmt.Fprintf(out, "risk %s → %s\n", a.RiskBefore, a.RiskAfter)
		}
		printChanges(out, a.Inputs, 10)
		printChanges(out, a.Hazards, 4)
		for _, check := range a.Checks {
			fmt.Fprintf(out, "  %s, %s\t%s → %s\n", strings.TrimSpace(check.Name+" "+check.Part), check.Scenario, check.Before.text(), check.After.text())
		}
	}
	return out.Flush()
}

func printChanges(w io.Writer, changes []Change, digits int) {
	text := func(value any) string {
		switch v := value.(type) {
		case nil:
			return "none"
		case float64:
			return fmt.Sprintf("%.*g", digits, v)
		}
		return fmt.Sprintf("%.60q", fmt.Sprint(value))
	}
	for _, c := range changes {
		if strings.HasPrefix(c.Key, "files.") && c.Before != nil && c.After != nil {
			fmt.Fprintf(w, "  %s\tchanged\n", c.Key)
		} else {
			fmt.Fprintf(w, "  %s\t%s → %s\n", c.Key, text(c.Before), text(c.After))
		}
	}
}

func (o *Outcome) text() string {
	switch {
	case o == nil:
		return "none"
	case o.Ratio == nil:
		return string(o.Status)
	}
	return fmt.Sprintf("%s (%.3f)", o.Status, *o.Ratio)
}
