package study

import "context"

type earthquakeKeys struct{}

func (l *loader) earthquakes(context.Context) {}
