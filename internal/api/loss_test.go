package api

import (
	"net/http"
	"reflect"
	"slices"
	"strings"
	"testing"

	"github.com/portrisk/portrisk/data/study"
	"github.com/portrisk/portrisk/internal/assess"
	"github.com/portrisk/portrisk/internal/assess/loss"
	"github.com/portrisk/portrisk/internal/assess/verdict"
	"github.com/portrisk/portrisk/internal/result"
	"github.com/portrisk/portrisk/internal/testenv"
	"github.com/portrisk/portrisk/structures"
)

// weakBeach assesses the beach with a narrow wall, some records, and more of the wall's keys.
func weakBeach(t *testing.T, wallKeys string) *result.Run {
	t.Helper()
	files := testenv.BeachFiles()
	files["study.yaml"] = strings.NewReplacer(
		"width_m: 9", "width_m: 4.2", "surcharge_kpa: 10", wallKeys, "pga_g: 0.2 }", "pga_g: 0.3, return_period_years: 75 }",
	).Replace(files["study.yaml"]) + "loss: { currency: IRR }\nreliability: { target_beta: { static: 2 }, trials: 500 }\n" +
		"records: [{ file: pulse.txt, dt_s: 0.02, unit: g }]\n"
	files["pulse.txt"] = strings.Repeat(strings.Repeat("0.3\n", 15)+strings.Repeat("-0.3\n", 15), 20)
	files["assets.csv"] = "id,kind,section,site,grade,lon,lat,value\n" +
		"Q1,quay,wall,rock,A,60.0052,25.008,4000000\nQ2,quay,wall,rock,A,60.0052,25.002,\nQ3,quay,,rock,A,60.0052,25.004,900000\n"
	s, err := study.Load(t.Context(), testenv.WriteStudy(t, files))
	if err != nil {
		t.Fatal(err)
	}
	run, err := assess.Study(t.Context(), s)
	if err != nil {
		t.Fatal(err)
	}
	return run
}

func TestTheManagersRoutes(t *testing.T) {
	run := weakBeach(t, "surcharge_kpa: 30")
	s := newSite(t, Options{}, run)
	const beach = "/api/v1/studies/beach"

	t.Run("loss lists what is not known", func(t *testing.T) {
		var report loss.Report
		s.get(beach + "/loss").into(&report)
		if a := report.Assets; report.Currency != "IRR" || !(*report.Loss > 0) || *a[0].Loss != *report.Loss ||
			a[1].Status != "no_value" || a[1].Loss != nil || a[2].Status != "not_assessed" || a[2].Loss != nil {
			t.Errorf("got %+v", report)
		}
	})

	t.Run("the plan keeps to its budget", func(t *testing.T) {
		var all, tight, none runPlan
		s.get(beach + "/retrofits").into(&all)
		s.get(beach + "/retrofits?budget=200000&safety_first=true").into(&tight)
		s.get(beach + "/retrofits?budget=0").into(&none)
		if len(all.Selected) != 1 || all.Selected[0].Asset != "Q1" || all.Cost != all.UsefulBudget || !slices.Equal(all.Unpriced, []string{"Q2"}) ||
			tight.Cost > 200000 || tight.LossAvoided > all.LossAvoided || len(none.Selected) > 0 {
			t.Errorf("got %+v\n%+v\n%+v", all, tight, none)
		}
		var catalogue loss.Catalogue
		if s.get(beach + "/retrofits/options").into(&catalogue); len(catalogue.Options) < 4 {
			t.Errorf("only %d options", len(catalogue.Options))
		}
		for _, query := range []string{"budget=-1", "budget=NaN", "budget=lots", "safety_first=maybe"} {
			s.expect(http.StatusBadRequest, "GET "+beach+"/retrofits?"+query, "")
		}
	})

	// The oracle is a whole run of the study with the value changed in its file.
	t.Run("what-if equals a new run", func(t *testing.T) {
		const path, json = beach + "/assets/Q1/what-if", "Content-Type: application/json"
		stored := s.get(beach + "/assets/Q1").body
		var form verdict.Form
		if s.get(path).into(&form); !slices.Contains(form.Values, verdict.Value{Key: "blocks.0.width_m", Value: 4.2}) {
			t.Errorf("the form has %v", form.Values)
		}
		for body, want := range map[string][]structures.Check{
			`{}`:                           run.Assets[0].Checks,
			`{"set":{"surcharge_kpa": 5}}`: weakBeach(t, "surcharge_kpa: 5").Assets[0].Checks,
		} {
			var answer verdict.Answer
			if s.expect(http.StatusOK, "POST "+path, body, json).into(&answer); !reflect.DeepEqual(answer.Checks, want) {
				t.Errorf("%s gives\n%+v, want\n%+v", body, answer.Checks, want)
			}
		}
		for set, says := range map[string]string{
			`{"surcharge": 5}`: "did you mean", `{"backfill.friction_deg": 95}`: "friction_deg", `{"blocks.7.width_m": 5}`: "not a key",
			`{"surcharge_kpa": "much"}`: "cannot be", `{"surcharge_kpa": null}`: "cannot be", `{"kind": "dolphin"}`: "not a key",
		} {
			if r := s.expect(http.StatusUnprocessableEntity, "POST "+path, `{"set":`+set+`}`, json); !r.has(says) {
				t.Errorf("%s gives %s", set, r.body)
			}
		}
		s.expect(http.StatusNotFound, "GET "+beach+"/assets/Q3/what-if", "")
		if !slices.Equal(stored, s.get(beach+"/assets/Q1").body) {
			t.Error("the stored asset has changed")
		}
	})
}
