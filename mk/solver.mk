.PHONY: validate bench-solver bench-kernels

validate: setup ## rerun the tsunami benchmarks and write docs/validation.md (needs the reference data)
	go run ./internal/validation -data "$(or $(PORTRISK_REFERENCE),../shared)/data" -only "$(ONLY)"

bench-solver: setup ## time a million cells for 100 s, whole process, against streaming its arrays
	go test ./internal/calc -run '^$$' -bench Hump -benchtime 7x

bench-kernels: ## cell updates a second of each of the solver's paths, on one thread
	go test ./hazard/shallowwater -run '^$$' -bench Kernels
