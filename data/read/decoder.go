package read

import (
	"cmp"
	"maps"
	"math"
	"reflect"
	"slices"
	"strconv"
	"strings"

	"github.com/portrisk/portrisk/internal/valid"
)

// A decoder fills Go values from a document's tree, and goes on past a problem so that all are found at once.
type decoder struct{ *Document }

func (d decoder) decode(key string, n *node, into reflect.Value) {
	if n.shape == empty {
		d.addf(key, "has no value; give one, or remove the key")
		return
	}
	if path, ok := into.Addr().Interface().(*Path); ok {
		d.path(key, n, path)
		return
	}
	switch into.Kind() {
	case reflect.Pointer:
		into.Set(reflect.New(into.Type().Elem()))
		d.decode(key, n, into.Elem())
	case reflect.Struct:
		d.structure(key, n, into)
	case reflect.Map:
		d.mapping(key, n, into)
	case reflect.Slice, reflect.Array:
		d.list(key, n, into)
	default:
		d.scalar(key, n, into)
	}
}

// enter records the place of a child of key, and returns the child's key.
func (d decoder) enter(key, name string, at place) string {
	child := strings.TrimPrefix(key+"."+name, ".")
	d.places[child] = at
	return child
}

func (d decoder) isMapping(key string, n *node) bool {
	if n.shape != mapping {
		d.addf(key, "must be keys with values, as in { key: value }")
	}
	return n.shape == mapping
}

func (d decoder) mapping(key string, n *node, into reflect.Value) {
	into.Set(reflect.MakeMap(into.Type()))
	if !d.isMapping(key, n) {
		return
	}
	entries := n.entries
	if k := n.find("file"); k >= 0 && entries[k].value.shape == scalar && into.Type().Elem().Kind() == reflect.Struct {
		entries = slices.Concat(entries[:k], entries[k+1:], d.sheets(key, entries[k]))
	}
	for _, e := range entries {
		name, value := reflect.ValueOf(e.name).Convert(into.Type().Key()), reflect.New(into.Type().Elem()).Elem()
		if into.MapIndex(name).IsValid() {
			first := d.place(key + "." + e.name)
			d.addf(d.enter(key, e.name, e.at), "is also defined at %s:%d; keep one", first.file, first.line)
			continue
		}
		d.decode(d.enter(key, e.name, e.at), e.value, value)
		into.SetMapIndex(name, value)
	}
}

func (d decoder) structure(key string, n *node, into reflect.Value) {
	if short, ok := into.Addr().Interface().(interface{ Shorthand() any }); ok && n.shape != mapping {
		d.decode(key, n, reflect.ValueOf(short.Shorthand()).Elem())
		return
	}
	if !d.isMapping(key, n) {
		return
	}
	entries := n.entries
	if chooser, ok := into.Addr().Interface().(interface{ Variant(string) (any, error) }); ok {
		var kind string
		if k := n.find("kind"); k >= 0 {
			d.decode(d.enter(key, "kind", entries[k].at), entries[k].value, reflect.ValueOf(&kind).Elem())
			entries = slices.Concat(entries[:k], entries[k+1:])
		}
		variant, err := chooser.Variant(kind)
		if err != nil {
			d.add(key, err)
			return
		}
		into = reflect.ValueOf(variant).Elem()
	}
	d.fields(key, entries, into)
}

// fieldsOf returns the fields of a struct by their keys.
func fieldsOf(t reflect.Type) map[string]reflect.StructField {
	fields := map[string]reflect.StructField{}
	for _, f := range reflect.VisibleFields(t) {
		if name, _, _ := strings.Cut(f.Tag.Get("json"), ","); name != "" && name != "-" {
			fields[name] = f
		}
	}
	return fields
}

func (d decoder) fields(key string, entries []entry, into reflect.Value) {
	fields := fieldsOf(into.Type())
	names := slices.Sorted(maps.Keys(fields))
	given := map[string]bool{}
	for _, e := range entries {
		var err error
		if e.loose {
			e, err = e.matched(names)
		}
		child := d.enter(key, e.name, e.at)
		switch f, known := fields[e.name]; {
		case err != nil:
			d.add(child, err)
		case given[e.name]:
			d.addf(child, "is given twice; keep one")
		case known:
			d.decode(child, e.value, into.FieldByIndex(f.Index))
		default:
			hint := valid.Suggest(e.name[:min(len(e.name), 100)], names)
			d.addf(child, "is not a known key%s", cmp.Or(hint, "; the keys here are "+strings.Join(names, ", ")))
		}
		given[e.name] = true
	}
	for _, name := range names {
		if !given[name] && fields[name].Tag.Get("required") == "true" {
			d.addf(strings.TrimPrefix(key+"."+name, "."), "is missing; add it")
		}
	}
}

func (d decoder) list(key string, n *node, into reflect.Value) {
	if n.shape == mapping && n.find("file") >= 0 && into.Kind() == reflect.Slice && columnsOf(key, into.Type().Elem()) != nil {
		if n = d.table(key, n, into.Type().Elem()); n == nil {
			return
		}
	}
	switch {
	case n.shape != list:
		d.addf(key, "must be a list, as in [a, b], or with a dash before each item")
		return
	case into.Kind() == reflect.Slice:
		into.Set(reflect.MakeSlice(into.Type(), len(n.entries), len(n.entries)))
	case into.Len() != len(n.entries):
		d.addf(key, "has %d values; give %d", len(n.entries), into.Len())
		return
	}
	for i, item := range n.entries {
		d.decode(d.enter(key, strconv.Itoa(i), item.at), item.value, into.Index(i))
	}
}

// number reads a scalar in any digits. YAML's decimal mark is a point.
func (n *node) number() (float64, error) {
	if n.typed {
		return parseNumber(n.text, 0, false)
	}
	if v, ok := plainNumber(strings.Replace(latinDigits(tidy(n.text)), "٫", ".", 1)); ok {
		return v, nil
	}
	return 0, errNotDecimal
}

func (d decoder) scalar(key string, n *node, into reflect.Value) {
	if n.shape != scalar {
		d.addf(key, "must be a single value, not a list or keys")
		return
	}
	switch number, err := n.number(); into.Kind() {
	case reflect.String:
		into.SetString(n.text)
	case reflect.Bool:
		flag, ok := flags[Fold(n.text)]
		if into.SetBool(flag); !ok {
			d.addf(key, "is %.60q; write true or false", n.text)
		}
	case reflect.Int, reflect.Int64, reflect.Uint, reflect.Uint64:
		switch {
		case err != nil || number != math.Trunc(number) || math.Abs(number) >= 1<<53:
			d.addf(key, "is %.60q; give a whole number", n.text)
		case into.CanInt():
			into.SetInt(int64(number))
		case number < 0:
			d.addf(key, "is %g; give a whole number from 0", number)
		default:
			into.SetUint(uint64(number))
		}
	case reflect.Float64:
		if into.SetFloat(number); err != nil {
			d.addf(key, "is %.60q; %v", n.text, err)
		} else if slip := unitSlip(key, number); slip != "" {
			d.addf(key, "%s", slip)
		}
	default:
		panic("read: cannot decode into " + into.Type().String())
	}
}
