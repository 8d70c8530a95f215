package progress

import "context"

// Also returns a context whose tasks report to watch as well as to any earlier watcher.
func Also(ctx context.Context, watch func(Status)) context.Context {
	earlier, _ := ctx.Value(watcherKey{}).(func(Status))
	return With(ctx, func(status Status) {
		if watch(status); earlier != nil {
			earlier(status)
		}
	})
}
