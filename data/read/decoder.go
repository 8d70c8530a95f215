package read

import (
	"maps"
	"math"
	"path/filepath"
	"reflect"
	"slices"
	"strconv"
	"strings"

	"github.com/goccy/go-yaml/ast"

	"github.com/portrisk/portrisk/internal/valid"
)

// A decoder fills Go values from a YAML tree, and goes on past a problem so that all are found at once.
type decoder struct {
	*Document
	anchors map[string]ast.Node
}

type entry struct {
	name  string
	line  int
	value ast.Node
}

func newDecoder(d *Document, root ast.Node) *decoder {
	anchors := map[string]ast.Node{}
	for _, node := range ast.Filter(ast.AnchorType, root) {
		if anchor, ok := node.(*ast.AnchorNode); ok {
			anchors[anchor.Name.GetToken().Value] = anchor.Value
		}
	}
	return &decoder{d, anchors}
}

func (d *decoder) resolve(node ast.Node) ast.Node {
	switch n := node.(type) {
	case *ast.AnchorNode:
		return d.resolve(n.Value)
	case *ast.TagNode:
		return d.resolve(n.Value)
	case *ast.AliasNode:
		if target, ok := d.anchors[n.Value.GetToken().Value]; ok {
			return d.resolve(target)
		}
	}
	return node
}

func (d *decoder) decode(key string, node ast.Node, into reflect.Value) {
	node = d.resolve(node)
	if node == nil || node.Type() == ast.NullType {
		d.problems.Addf(key, "has no value; give one, or remove the key")
		return
	}
	if path, ok := into.Addr().Interface().(*Path); ok {
		d.path(key, node, path)
		return
	}
	switch into.Kind() {
	case reflect.Pointer:
		into.Set(reflect.New(into.Type().Elem()))
		d.decode(key, node, into.Elem())
	case reflect.Struct:
		d.structure(key, node, into)
	case reflect.Map:
		into.Set(reflect.MakeMap(into.Type()))
		entries, _ := d.entries(key, node)
		for _, e := range entries {
			value := reflect.New(into.Type().Elem()).Elem()
			d.decode(d.enter(key, e.name, e.line), e.value, value)
			into.SetMapIndex(reflect.ValueOf(e.name).Convert(into.Type().Key()), value)
		}
	case reflect.Slice, reflect.Array:
		d.list(key, node, into)
	default:
		d.scalar(key, node, into)
	}
}

// enter records the line of a child of key, and returns the child's key.
func (d *decoder) enter(key, name string, line int) string {
	child := strings.TrimPrefix(key+"."+name, ".")
	d.lines[child] = line
	return child
}

func (d *decoder) entries(key string, node ast.Node) ([]entry, bool) {
	mapping, ok := d.resolve(node).(ast.MapNode)
	if !ok {
		d.problems.Addf(key, "must be keys with values, as in { key: value }")
		return nil, false
	}
	var own, merged []entry
	for pairs := mapping.MapRange(); pairs.Next(); {
		if pairs.Key().IsMergeKey() {
			more, _ := d.entries(key, pairs.Value())
			merged = append(merged, more...)
			continue
		}
		token := pairs.Key().GetToken()
		own = append(own, entry{token.Value, token.Position.Line, pairs.Value()})
	}
	for _, m := range merged {
		if !slices.ContainsFunc(own, func(e entry) bool { return e.name == m.name }) {
			own = append(own, m)
		}
	}
	return own, true
}

func (d *decoder) structure(key string, node ast.Node, into reflect.Value) {
	if short, ok := into.Addr().Interface().(interface{ Shorthand() any }); ok {
		if _, long := node.(ast.MapNode); !long {
			d.decode(key, node, reflect.ValueOf(short.Shorthand()).Elem())
			return
		}
	}
	entries, ok := d.entries(key, node)
	if !ok {
		return
	}
	if chooser, ok := into.Addr().Interface().(interface{ Variant(string) (any, error) }); ok {
		var kind string
		if at := slices.IndexFunc(entries, func(e entry) bool { return e.name == "kind" }); at >= 0 {
			d.decode(d.enter(key, "kind", entries[at].line), entries[at].value, reflect.ValueOf(&kind).Elem())
			entries = slices.Delete(entries, at, at+1)
		}
		variant, err := chooser.Variant(kind)
		if err != nil {
			d.problems.Nest(key, err)
			return
		}
		into = reflect.ValueOf(variant).Elem()
	}
	d.fields(key, entries, into)
}

func (d *decoder) fields(key string, entries []entry, into reflect.Value) {
	fields := map[string]reflect.StructField{}
	for _, f := range reflect.VisibleFields(into.Type()) {
		if name, _, _ := strings.Cut(f.Tag.Get("json"), ","); name != "" && name != "-" {
			fields[name] = f
		}
	}
	names := slices.Sorted(maps.Keys(fields))
	for _, e := range entries {
		child := d.enter(key, e.name, e.line)
		if f, ok := fields[e.name]; ok {
			d.decode(child, e.value, into.FieldByIndex(f.Index))
		} else if hint := valid.Suggest(e.name, names); hint != "" {
			d.problems.Addf(child, "is not a known key%s", hint)
		} else {
			d.problems.Addf(child, "is not a known key; the keys here are %s", strings.Join(names, ", "))
		}
	}
	for _, name := range names {
		given := slices.ContainsFunc(entries, func(e entry) bool { return e.name == name })
		if !given && fields[name].Tag.Get("required") == "true" {
			d.problems.Addf(strings.TrimPrefix(key+"."+name, "."), "is missing; add it")
		}
	}
}

func (d *decoder) list(key string, node ast.Node, into reflect.Value) {
	sequence, ok := node.(*ast.SequenceNode)
	switch {
	case !ok:
		d.problems.Addf(key, "must be a list, as in [a, b], or with a dash before each item")
		return
	case into.Kind() == reflect.Slice:
		into.Set(reflect.MakeSlice(into.Type(), len(sequence.Values), len(sequence.Values)))
	case into.Len() != len(sequence.Values):
		d.problems.Addf(key, "has %d values; give %d", len(sequence.Values), into.Len())
		return
	}
	for i, item := range sequence.Values {
		d.decode(d.enter(key, strconv.Itoa(i), item.GetToken().Position.Line), item, into.Index(i))
	}
}

func (d *decoder) scalar(key string, node ast.Node, into reflect.Value) {
	if literal, ok := node.(*ast.LiteralNode); ok {
		node = literal.Value
	}
	if _, ok := node.(ast.ScalarNode); !ok {
		d.problems.Addf(key, "must be a single value, not a list or keys")
		return
	}
	text := node.GetToken().Value
	number, err := strconv.ParseFloat(text, 64)
	finite := err == nil && !math.IsNaN(number) && !math.IsInf(number, 0)
	switch into.Kind() {
	case reflect.String:
		into.SetString(text)
	case reflect.Bool:
		if lower := strings.ToLower(text); lower == "true" || lower == "false" {
			into.SetBool(lower == "true")
		} else {
			d.problems.Addf(key, "is %q; write true or false", text)
		}
	case reflect.Int, reflect.Int64:
		if finite && number == math.Trunc(number) && math.Abs(number) < 1<<53 {
			into.SetInt(int64(number))
		} else {
			d.problems.Addf(key, "is %q; give a whole number", text)
		}
	case reflect.Float64:
		if finite {
			into.SetFloat(number)
		} else {
			d.problems.Addf(key, "is %q; give a number, with a point for decimals and no unit", text)
		}
	default:
		panic("read: cannot decode into " + into.Type().String())
	}
}

func (d *decoder) path(key string, node ast.Node, into *Path) {
	d.scalar(key, node, reflect.ValueOf(&into.Name).Elem())
	into.Resolved = into.Name
	if !filepath.IsAbs(into.Name) {
		into.Resolved = filepath.Join(filepath.Dir(d.file), into.Name)
	}
	d.Paths = append(d.Paths, *into)
}
