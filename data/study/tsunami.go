package study

import "context"

type tsunamiKeys struct{}

func (l *loader) tsunamis(context.Context) {}
