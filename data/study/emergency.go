package study

import "context"

type emergencyKeys struct{}

func (l *loader) emergency(context.Context) {}
