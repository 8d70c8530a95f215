package openapi

import (
	"encoding"
	"encoding/json"
	"maps"
	"path"
	"reflect"
	"slices"
	"strings"
	"time"

	"github.com/paulmach/orb/geojson"

	"github.com/portrisk/portrisk/structures"
)

// An Object is a part of the document. As a body, it is a JSON schema written out.
type Object map[string]any

// fixed holds the schemas that a Go type's shape does not tell.
var fixed = map[reflect.Type]Object{
	reflect.TypeFor[time.Time]():         {"type": "string", "format": "date-time"},
	reflect.TypeFor[[]byte]():            {"type": "string", "format": "byte"},
	reflect.TypeFor[structures.Risk]():   enum(structures.Low, structures.Moderate, structures.High, structures.Severe, structures.Unknown),
	reflect.TypeFor[structures.Status](): enum(structures.Pass, structures.Fail, structures.NotApplicable, structures.NotAssessed),

	reflect.TypeFor[geojson.Geometry]():          geoJSON("Point", "MultiPoint", "LineString", "MultiLineString", "Polygon", "MultiPolygon", "GeometryCollection"),
	reflect.TypeFor[geojson.Feature]():           geoJSON("Feature"),
	reflect.TypeFor[geojson.FeatureCollection](): geoJSON("FeatureCollection"),
}

func enum[T ~string](values ...T) Object { return Object{"type": "string", "enum": values} }

func geoJSON(types ...string) Object {
	return Object{
		"type": "object", "description": "GeoJSON (RFC 7946)", "required": []string{"type"},
		"properties": Object{"type": enum(types...)}, "additionalProperties": true,
	}
}

// schemas derives JSON schemas from Go types, as encoding/json writes them.
type schemas struct {
	// closed forbids keys that the types lack.
	closed bool
	// request is set for what a client sends, where only the keys tagged `required:"true"` are needed.
	request bool
	named   Object
	names   map[role]string
}

type role struct {
	reflect.Type
	request bool
}

func (s schemas) ofValue(value any) Object {
	if written, ok := value.(Object); ok {
		return written
	}
	return s.of(reflect.TypeOf(value))
}

func (s schemas) of(t reflect.Type) Object {
	for t.Kind() == reflect.Pointer {
		t = t.Elem()
	}
	switch pointer := reflect.PointerTo(t); {
	case fixed[t] != nil:
		return maps.Clone(fixed[t])
	case pointer.Implements(reflect.TypeFor[json.Marshaler]()), t.Kind() == reflect.Interface:
		return Object{"nullable": true}
	case pointer.Implements(reflect.TypeFor[encoding.TextMarshaler]()), t.Kind() == reflect.String:
		return Object{"type": "string"}
	}
	switch t.Kind() {
	case reflect.Bool:
		return Object{"type": "boolean"}
	case reflect.Float32, reflect.Float64:
		return Object{"type": "number"}
	case reflect.Array:
		return Object{"type": "array", "items": s.member(t.Elem()), "minItems": t.Len(), "maxItems": t.Len()}
	case reflect.Slice:
		return Object{"type": "array", "items": s.member(t.Elem())}
	case reflect.Map:
		return Object{"type": "object", "additionalProperties": s.member(t.Elem())}
	case reflect.Struct:
		return s.reference(t)
	}
	return Object{"type": "integer"}
}

// member is the schema of a value that is written even when it is nil.
func (s schemas) member(t reflect.Type) Object {
	schema := s.of(t)
	if kind := t.Kind(); kind == reflect.Pointer || kind == reflect.Slice || kind == reflect.Map {
		if schema["$ref"] != nil {
			schema = Object{"allOf": []Object{schema}}
		}
		schema["nullable"] = true
	}
	return schema
}

// reference keeps a named struct among the components, under its package's name and its own.
func (s schemas) reference(t reflect.Type) Object {
	if t.Name() == "" || strings.Contains(t.Name(), "[") {
		return s.object(t)
	}
	name, known := s.names[role{t, s.request}]
	if !known {
		title := func(word string) string { return strings.ToUpper(word[:1]) + word[1:] }
		name = title(t.Name())
		if from := path.Base(t.PkgPath()); !slices.Contains([]string{"api", "result", "structures"}, from) && !strings.EqualFold(from, name) {
			name = title(from) + name
		}
		if s.request {
			name += "Input"
		}
		for s.named[name] != nil {
			name += "_"
		}
		s.names[role{t, s.request}], s.named[name] = name, Object{} // first, for a type that holds itself
		s.named[name] = s.object(t)
	}
	return Object{"$ref": "#/components/schemas/" + name}
}

func (s schemas) object(t reflect.Type) Object {
	properties, required := Object{}, []string{}
	s.addFields(t, true, properties, &required)
	schema := Object{"type": "object", "properties": properties}
	if len(required) > 0 {
		schema["required"] = required
	}
	if s.closed {
		schema["additionalProperties"] = false
	}
	return schema
}

// addFields adds a struct's own keys, and then those of what it embeds that they do not hide.
func (s schemas) addFields(t reflect.Type, present bool, properties Object, required *[]string) {
	var embedded []reflect.Type
	for field := range t.Fields() {
		name, options, _ := strings.Cut(field.Tag.Get("json"), ",")
		if field.Anonymous && name == "" {
			embedded = append(embedded, field.Type)
			continue
		}
		if name == "" {
			name = field.Name
		}
		if name == "-" || !field.IsExported() || properties[name] != nil {
			continue
		}
		omitted := strings.Contains(options, "omit")
		if omitted {
			properties[name] = s.of(field.Type)
		} else {
			properties[name] = s.member(field.Type)
		}
		if s.request && field.Tag.Get("required") == "true" || !s.request && present && !omitted {
			*required = append(*required, name)
		}
	}
	for _, inner := range embedded {
		optional := inner.Kind() == reflect.Pointer
		if optional {
			inner = inner.Elem()
		}
		if inner.Kind() == reflect.Struct {
			s.addFields(inner, present && !optional, properties, required)
		}
	}
}
