.PHONY: bench-evacuation

bench-evacuation: setup ## time Seaside, its routes, and ten times the cells
	go test ./hazard/evacuation -run '^$$' -bench Cells -benchtime 3x
	go test ./internal/assess/emergency -run '^$$' -bench SeasideRoute -benchtime 1000x -v
	go test ./internal/assess/emergency -run '^$$' -bench SeasideRun -benchtime 1x -v
