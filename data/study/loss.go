package study

import "context"

type lossKeys struct{}

func (l *loader) loss(context.Context) {}
