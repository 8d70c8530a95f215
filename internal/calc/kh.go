package calc

import (
	"context"

	"github.com/portrisk/portrisk/hazard/seismic"
	"github.com/portrisk/portrisk/internal/valid"
)

func init() {
	register("kh", "the seismic coefficient from a PGA (OCDI 2002) or a corrected acceleration (Code 889, eq. 6-1)", coefficient)
}

type khInput struct {
	PGA       *float64          `json:"pga_g"`
	SoilClass seismic.SoilClass `json:"soil_class"`
	Grade     string            `json:"grade"`

	Corrected    *float64 `json:"corrected_acceleration_g"`
	Displacement *float64 `json:"allowable_displacement_m"`
}

func (in *khInput) Validate() error {
	var problems valid.Problems
	switch {
	case (in.PGA == nil) == (in.Corrected == nil):
		problems.Addf("pga_g", "give either pga_g or corrected_acceleration_g")
	case in.PGA != nil:
		problems.Nest("pga_g", seismic.ValidatePGA(*in.PGA))
		if in.SoilClass != "" {
			problems.Nest("soil_class", in.SoilClass.Validate())
		}
		if in.Grade != "" {
			problems.OneOf("grade", in.Grade, "S1", "S2", "A", "B", "C")
		}
		if in.Displacement != nil {
			problems.Addf("allowable_displacement_m", "has no part in kh from a PGA; remove it, or give corrected_acceleration_g")
		}
	default:
		problems.Nest("corrected_acceleration_g", seismic.ValidatePGA(*in.Corrected))
		if in.Displacement == nil {
			in.Displacement = new(seismic.AllowableDisplacement(1))
		}
		problems.Within("allowable_displacement_m", *in.Displacement, 0.05, 1)
		if in.Grade != "" || in.SoilClass != "" {
			problems.Addf("corrected_acceleration_g", "takes no grade and no soil_class; remove them, or give pga_g")
		}
	}
	return problems.Err()
}

func coefficient(_ context.Context, in *khInput) (any, error) {
	type output struct {
		Kh         float64  `json:"kh"`
		Clause     string   `json:"clause"`
		SurfacePGA *float64 `json:"surface_pga_g,omitempty"`
		Warnings   []string `json:"warnings,omitempty"`
	}
	if in.Corrected != nil {
		out := output{Kh: seismic.KhFromCorrected(*in.Corrected, *in.Displacement), Clause: "Code 889, eq. 6-1"}
		if out.Kh > seismic.GreatestKh {
			out.Warnings = []string{seismic.AboveGreatestKh}
		}
		return out, nil
	}
	pga := *in.PGA
	if in.SoilClass != "" {
		pga = in.SoilClass.SurfacePGA(pga)
	}
	return output{Kh: seismic.KhFromPGA(pga, in.Grade), Clause: "OCDI 2002", SurfacePGA: &pga}, nil
}
