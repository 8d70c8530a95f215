package emergency

import "github.com/portrisk/portrisk/internal/result"

// overruled names the columns that give way to worse evidence in a flood.
func (s *site) overruled(flow result.Flow) (notes []string) {
	if stated := number(s.Asset, "width_m"); stated > 0 && s.width(flow.Direction) > stated {
		notes = append(notes, "its footprint is wider across the flow than its width_m, and governs")
	}
	if s.onSoil {
		notes = append(notes, "its site shows soil at its foundation, so a foundation_soil of rock is not credited")
	}
	return notes
}
