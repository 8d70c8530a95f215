.PHONY: bench-structures

bench-structures: setup ## time a pushover, a circle search, Monte Carlo, 1,000 structures and a retrofit plan
	go test ./structures/pile ./structures/slope ./structures/retrofit -p 1 -run '^$$' -bench 'Kharg|CircleSearch|Plan'
	go test ./internal/assess/verdict -run '^$$' -bench QuayTrials -benchtime 3x
	go test ./internal/assess/verdict -run '^$$' -bench ThousandStructures -benchtime 1x -timeout 30m
