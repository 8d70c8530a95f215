// Package openapi writes an OpenAPI 3.0 document. It takes the shapes of bodies from the Go types that
// the routes encode, so that the two cannot drift apart.
package openapi

import (
	"cmp"
	"net/http"
	"regexp"
	"strconv"
	"strings"
)

// An Operation describes one method on one path.
type Operation struct {
	// ID names it in generated clients, such as "getHazard".
	ID      string
	Summary string
	// Parameters are those of the query, and any headers.
	Parameters []Parameter
	// Body and Reply are a value of the Go type that is sent as JSON, or else an Object that is the schema.
	Body, Reply any
	// BodyType and ReplyType are media types, by default JSON. One with no Body or Reply is a file.
	BodyType, ReplyType string
	// Status is that of success, by default 200.
	Status int
	// Others says what further statuses mean. Those from 400 carry an error; the rest have no body.
	Others map[int]string
}

// A Parameter is one of a query's, or a header.
type Parameter struct {
	Name, Description string
	Type              string // "string" unless it is "number", "integer" or "boolean"
	Choices           []string
	Required          bool
	Header            bool
}

// A Document gathers operations.
type Document struct {
	// Variables describes each variable that a path may have.
	Variables map[string]Parameter
	// Error is a value of the type of every error's body.
	Error any
	// Closed forbids keys that a body's type lacks. A published document leaves room for new ones.
	Closed bool

	paths   map[string]Object
	schemas schemas
}

var variable = regexp.MustCompile(`\{(\w+)[^}]*\}`)

// Path returns a gorilla/mux pattern as an OpenAPI path.
func Path(pattern string) string { return variable.ReplaceAllString(pattern, "{$1}") }

// Add describes a method on a gorilla/mux pattern. The access is a sentence on who may call it, and
// security lists the ways to be admitted.
func (d *Document) Add(method, pattern string, op Operation, access string, security []Object) {
	if d.paths == nil {
		d.paths, d.schemas = map[string]Object{}, schemas{closed: d.Closed, named: Object{}, names: map[role]string{}}
	}
	parameters := []Object{}
	for _, match := range variable.FindAllStringSubmatch(pattern, -1) {
		p := d.Variables[match[1]]
		p.Name, p.Required = match[1], true
		parameters = append(parameters, p.describe("path"))
	}
	for _, p := range op.Parameters {
		parameters = append(parameters, p.describe("query"))
	}
	entry := Object{
		"operationId": op.ID, "summary": op.Summary, "description": access,
		"parameters": parameters, "responses": d.responses(op), "security": security,
	}
	sent := d.schemas
	sent.request = true
	if body := sent.content(op.BodyType, op.Body); body != nil {
		entry["requestBody"] = Object{"required": true, "content": body}
	}
	path := Path(pattern)
	if d.paths[path] == nil {
		d.paths[path] = Object{}
	}
	d.paths[path][strings.ToLower(method)] = entry
}

func (d *Document) responses(op Operation) Object {
	response := func(description string, content Object) Object {
		if content == nil {
			return Object{"description": description}
		}
		return Object{"description": description, "content": content}
	}
	failure, status := d.schemas.content("", d.Error), cmp.Or(op.Status, http.StatusOK)
	responses := Object{
		strconv.Itoa(status): response(http.StatusText(status), d.schemas.content(op.ReplyType, op.Reply)),
		"4XX":                response("The request cannot be met as it stands; the error says why.", failure),
		"5XX":                response("The server or its database failed. After 503, try again.", failure),
	}
	for other, meaning := range op.Others {
		responses[strconv.Itoa(other)] = response(meaning, nil)
		if other >= 400 {
			responses[strconv.Itoa(other)] = response(meaning, failure)
		}
	}
	return responses
}

// content describes a body, or is nil where there is none. Several media types are separated by commas.
func (s schemas) content(mediaTypes string, value any) Object {
	if mediaTypes == "" && value == nil {
		return nil
	}
	content := Object{}
	for mediaType := range strings.SplitSeq(cmp.Or(mediaTypes, "application/json"), ", ") {
		content[mediaType] = Object{}
		if value != nil {
			content[mediaType] = Object{"schema": s.ofValue(value)}
		}
	}
	return content
}

func (p Parameter) describe(in string) Object {
	schema := Object{"type": cmp.Or(p.Type, "string")}
	if p.Choices != nil {
		schema["enum"] = p.Choices
	}
	if p.Header {
		in = "header"
	}
	return Object{"name": p.Name, "in": in, "description": p.Description, "required": p.Required, "schema": schema}
}

// Complete returns the whole document, ready to be encoded as JSON.
func (d *Document) Complete(info Object, server string, securitySchemes Object) Object {
	return Object{
		"openapi": "3.0.3", "info": info, "servers": []Object{{"url": server}}, "paths": d.paths,
		"components": Object{"schemas": d.schemas.named, "securitySchemes": securitySchemes},
	}
}
