.PHONY: bench-hilo

bench-hilo: setup ## time a run of Hilo Harbor, and of ten times its cells and assets
	go test ./internal/acceptance -run '^$$' -bench Hilo -benchtime 1x -v
