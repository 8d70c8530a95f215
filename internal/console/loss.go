package console

import (
	"cmp"
	"fmt"
	"io"
	"maps"
	"math"
	"slices"
	"strings"
	"text/tabwriter"

	"golang.org/x/text/language"
	"golang.org/x/text/message"

	"github.com/portrisk/portrisk/internal/assess/loss"
)

// mostListed is how many assets a ranking prints; --json gives them all.
const mostListed = 15

func money(amount *float64, currency string) string {
	if amount == nil {
		return "not known"
	}
	return strings.TrimSpace(message.NewPrinter(language.English).Sprintf("%.0f %s", math.Round(*amount)+0, currency))
}

func figure(format string, value *float64) string {
	if value == nil {
		return "-"
	}
	return fmt.Sprintf(format, *value)
}

// Loss writes a port's yearly loss, the assets that make most of it, and those that lack data.
func Loss(w io.Writer, report *loss.Report) error {
	out := tabwriter.NewWriter(w, 0, 0, 2, ' ', 0)
	fmt.Fprintf(out, "Expected loss a year:\t%s\n", money(report.Loss, report.Currency))
	for _, hazard := range slices.Sorted(maps.Keys(report.Hazards)) {
		fmt.Fprintf(out, "  by %s:\t%s\n", hazard, money(report.Hazards[hazard].Loss, report.Currency))
	}
	if report.Incomplete > 0 {
		fmt.Fprintf(out, "The true loss is greater: that of %d of the %d assets is not known, or only in part.\n", report.Incomplete, len(report.Assets))
	}
	priced := slices.DeleteFunc(slices.Clone(report.Assets), func(a loss.AssetLoss) bool { return a.Loss == nil })
	slices.SortStableFunc(priced, func(a, b loss.AssetLoss) int { return cmp.Compare(*b.Loss, *a.Loss) })
	if len(priced) > 0 {
		fmt.Fprintln(out, "\nasset\tloss a year\tdays out a year\tstatus")
	}
	for _, a := range priced[:min(len(priced), mostListed)] {
		fmt.Fprintf(out, "%s\t%s\t%s\t%s\n", a.Asset, money(a.Loss, ""), figure("%.2g", a.Downtime), a.Status)
	}
	if len(report.Missing) > 0 {
		fmt.Fprintln(out, "\nMissing data, where it matters most first\nasset\tat stake a year\twhy")
	}
	for _, gap := range report.Missing[:min(len(report.Missing), mostListed)] {
		fmt.Fprintf(out, "%s\t%s\t%s\n", gap.Asset, money(gap.AtStake, ""), gap.Reasons[0])
	}
	if max(len(priced), len(report.Missing)) > mostListed {
		fmt.Fprintf(out, "\nThe lists stop at %d assets; --json gives them all.\n", mostListed)
	}
	return out.Flush()
}

// Plan writes a retrofit plan.
func Plan(w io.Writer, plan loss.Plan) error {
	out := tabwriter.NewWriter(w, 0, 0, 2, ' ', 0)
	fmt.Fprintf(out, "Of a budget of %s, the plan spends %s and avoids a loss of %s a year.\n",
		money(&plan.Budget, plan.Currency), money(&plan.Cost, ""), money(&plan.LossAvoided, ""))
	if plan.BenefitCost != nil {
		fmt.Fprintf(out, "Over %g years at %g %%, each unit spent saves %.2g in repairs.\n\n", plan.Life, 100*plan.DiscountRate, *plan.BenefitCost)
	}
	if err := writeOptions(out, plan.Selected); err != nil {
		return err
	}
	fmt.Fprintf(w, "\nA budget above %s buys nothing more.\n", money(&plan.UsefulBudget, plan.Currency))
	if plan.Gap > 0 {
		fmt.Fprintf(w, "The search was cut short: another plan may avoid up to %.2g more a year.\n", plan.Gap)
	}
	if len(plan.Unpriced) > 0 {
		fmt.Fprintf(w, "These assets have options with no cost; give them a value, or give loss.unit_costs: %s\n", strings.Join(plan.Unpriced, ", "))
	}
	return nil
}

// Options writes every analysed retrofit.
func Options(w io.Writer, catalogue *loss.Catalogue) error {
	if len(catalogue.Options) == 0 {
		_, err := fmt.Fprintln(w, "No retrofit was analysed. With 'loss: { retrofit: all }' a study analyses those of structures that pass, too.")
		return err
	}
	return writeOptions(tabwriter.NewWriter(w, 0, 0, 2, ' ', 0), catalogue.Options)
}

func writeOptions(out *tabwriter.Writer, options []loss.Option) error {
	if len(options) > 0 {
		fmt.Fprintln(out, "asset\toption\tcost\tavoids a year\tbenefit/cost\trisk\tmeets grade")
	}
	assumed := false
	for _, o := range options {
		name, cost, grade := o.Option, money(o.Cost, ""), "no"
		if o.Size != 0 {
			name += strings.TrimRight(fmt.Sprintf(", %.3g %s", o.Size, o.SizeUnit), " ")
		}
		if o.CostBasis == "share_of_value" {
			cost, assumed = cost+"*", true
		}
		if o.MeetsGrade {
			grade = "yes"
		}
		fmt.Fprintf(out, "%s\t%s\t%s\t%s\t%s\t%s → %s\t%s\n", o.Asset, name, cost, money(o.LossAvoided, ""), figure("%.2f", o.BenefitCost), o.RiskBefore, o.Risk, grade)
	}
	if assumed {
		fmt.Fprintln(out, "* an assumed share of the asset's value; give loss.unit_costs for a real price")
	}
	return out.Flush()
}
