.PHONY: bench-workers

bench-workers: setup ## time two one-thread workers against one, and the queue's own cost
	go test ./internal/jobs/queue -run '^$$' -bench TwoWorkers -benchtime 1x
	go test ./internal/jobs/queue -run '^$$' -bench Overhead -benchtime 10x
