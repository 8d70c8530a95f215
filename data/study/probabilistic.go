package study

import "context"

type probabilisticKeys struct{}

func (l *loader) probabilistic(context.Context) {}
