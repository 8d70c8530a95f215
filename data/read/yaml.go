package read

import (
	"errors"
	"reflect"
	"regexp"
	"slices"
	"strings"

	"github.com/goccy/go-yaml"
	"github.com/goccy/go-yaml/ast"
	"github.com/goccy/go-yaml/lexer"
	"github.com/goccy/go-yaml/parser"
	"github.com/goccy/go-yaml/token"
)

// A node is a value of a document, from YAML or from a workbook.
type node struct {
	shape   shape
	at      place
	text    string  // of a scalar
	entries []entry // of a mapping or a list
	size    int     // the number of values in it, with aliases written out
	// typed is set for a workbook's text, in which a number may have a decimal comma.
	typed bool
}

type shape int

const (
	empty shape = iota
	scalar
	mapping
	list
)

type entry struct {
	name  string // "" in a list
	at    place
	value *node
	// loose is set for a workbook's header, which may differ from the key in case, spacing and unit.
	loose bool
}

func (n *node) find(name string) int {
	return slices.IndexFunc(n.entries, func(e entry) bool { return e.name == name || e.loose && Fold(e.name) == name })
}

var tabbedIndent = regexp.MustCompile(`(?m)^ *\t[ \t]*[^\s#]`)

// parseYAML takes tabs in the indentation, which YAML forbids, if they mean one thing at every usual width.
func parseYAML(file Path, text string) (*node, error) {
	text = strings.ReplaceAll(text, "\u00a0", " ")
	tabbed := tabbedIndent.FindStringIndex(text)
	if tabbed == nil {
		return parseSpaced(file, strings.ReplaceAll(text, "\t", " "))
	}
	var root *node
	var first error
	for _, width := range []int{2, 4, 8} {
		other, err := parseSpaced(file, expandTabs(text, width))
		switch {
		case err != nil && first == nil:
			first = err
		case err == nil && root == nil:
			root = other
		case err == nil && !reflect.DeepEqual(root, other):
			return nil, file.problemf(1+strings.Count(text[:tabbed[0]], "\n"), "mixes tabs and spaces, so that its meaning depends on a tab's width; indent with spaces only")
		}
	}
	if root == nil {
		return nil, first
	}
	return root, nil
}

func expandTabs(text string, width int) string {
	var out strings.Builder
	for line := range strings.Lines(text) {
		rest, column := strings.TrimLeft(line, " \t"), 0
		for _, r := range line[:len(line)-len(rest)] {
			if column++; r == '\t' {
				column += width - 1 - (column-1)%width
			}
		}
		out.WriteString(strings.Repeat(" ", column) + strings.ReplaceAll(rest, "\t", " "))
	}
	return out.String()
}

func parseSpaced(file Path, text string) (root *node, err error) {
	defer func() {
		if recover() != nil { // the parser is not proof against every input
			root, err = nil, file.problemf(0, "is not valid YAML; look for an unclosed bracket or quotation mark")
		}
	}()
	tokens := lexer.Tokenize(text)
	if err := checkNesting(file, tokens); err != nil {
		return nil, err
	}
	parsed, err := parser.Parse(tokens, 0)
	if syntax, ok := errors.AsType[yaml.Error](err); ok {
		return nil, file.problemf(syntax.GetToken().Position.Line, "%s; mend the YAML here or just above", syntax.GetMessage())
	} else if err != nil {
		return nil, file.problemf(0, "%v; mend the YAML", err)
	}
	documents := slices.DeleteFunc(parsed.Docs, func(d *ast.DocumentNode) bool { return d.Body == nil || d.Body.Type() == ast.DirectiveType })
	if len(documents) != 1 {
		return nil, file.problemf(0, "must hold one YAML document of keys and values")
	}
	b := treeBuilder{file: file, anchors: map[string]*node{}}
	root = b.build(documents[0].Body)
	return root, b.err
}

// checkNesting refuses, before the parser recurses into it, a document that is too deep or too wide.
func checkNesting(file Path, tokens token.Tokens) error {
	type level struct{ column, keys int }
	if len(tokens) > maxTokens {
		return file.problemf(0, "has more than the limit of %d words and marks; move its long lists to tables", maxTokens)
	}
	var blocks []level
	flow, aliases, run, dashes := 0, 0, 0, 0
	for _, t := range tokens {
		if t.Type == token.SequenceEntryType && t.NextType() == token.SequenceEntryType && t.Next.Position.Line > t.Position.Line {
			if dashes++; dashes > maxKeys { // the parser's time grows with their square
				return file.problemf(t.Position.Line, "has more than the limit of %d empty items; delete them", maxKeys)
			}
		}
		switch t.Type {
		case token.SequenceStartType, token.MappingStartType:
			flow++
		case token.SequenceEndType, token.MappingEndType:
			flow = max(0, flow-1)
		case token.AliasType:
			aliases++
		case token.AnchorType, token.TagType:
			run++
		case token.CollectEntryType:
			run = 0
		case token.SequenceEntryType, token.MappingKeyType, token.MappingValueType:
			column := t.Position.Column
			if t.Type == token.MappingValueType && t.Prev != nil {
				column = t.Prev.Position.Column
			}
			if run = 0; flow > 0 {
				continue
			}
			blocks = slices.DeleteFunc(blocks, func(l level) bool { return l.column > column })
			if len(blocks) == 0 || blocks[len(blocks)-1].column < column {
				blocks = append(blocks, level{column: column})
			}
			if top := &blocks[len(blocks)-1]; t.Type != token.SequenceEntryType {
				if top.keys++; top.keys > maxKeys {
					return file.problemf(t.Position.Line, "has more than the limit of %d keys side by side; split the study", maxKeys)
				}
			}
		}
		if flow+len(blocks)+run > maxNesting {
			return file.problemf(t.Position.Line, "is nested more than the limit of %d deep; look for an unclosed bracket", maxNesting)
		} else if aliases > maxAliases {
			return file.problemf(t.Position.Line, "has more than the limit of %d aliases; write the values out", maxAliases)
		}
	}
	return nil
}

// A treeBuilder resolves anchors, aliases and merges. It keeps its first error.
type treeBuilder struct {
	file    Path
	anchors map[string]*node // nil while the anchor's own value is being built
	err     error
}

func (b *treeBuilder) fail(at place, format string, args ...any) *node {
	if b.err == nil {
		b.err = b.file.problemf(at.line, format, args...)
	}
	return &node{at: at}
}

func (b *treeBuilder) build(from ast.Node) *node {
	if from == nil || b.err != nil {
		return &node{}
	}
	n := &node{at: place{b.file.String(), from.GetToken().Position.Line}, size: 1}
	switch from := from.(type) {
	case *ast.NullNode:
	case *ast.TagNode:
		return b.build(from.Value)
	case *ast.LiteralNode:
		return b.build(from.Value)
	case *ast.AnchorNode:
		name := from.Name.GetToken().Value
		b.anchors[name] = nil
		b.anchors[name] = b.build(from.Value)
		return b.anchors[name]
	case *ast.AliasNode:
		name := from.Value.GetToken().Value
		if target, defined := b.anchors[name]; target != nil {
			return target
		} else if defined {
			return b.fail(n.at, "the alias *%s stands inside its own anchor; write the value out", name)
		}
		return b.fail(n.at, "the alias *%s has no anchor above it; add &%[1]s, or put quotation marks around the text", name)
	case *ast.SequenceNode:
		n.shape = list
		for _, item := range from.Values {
			value := b.build(item)
			n.entries = append(n.entries, entry{at: value.at, value: value})
		}
	case ast.MapNode:
		n.shape, n.entries = mapping, b.pairs(from)
	default:
		n.shape, n.text = scalar, from.GetToken().Value
	}
	for _, e := range n.entries {
		if n.size += e.value.size; n.size > maxValues {
			return b.fail(n.at, "holds more than the limit of %d values, with its aliases written out; use fewer", maxValues)
		}
	}
	return n
}

// pairs returns a mapping's own entries, then those that it merges in and does not override.
func (b *treeBuilder) pairs(from ast.MapNode) (entries []entry) {
	var sources []entry
	given := map[string]bool{}
	for pairs := from.MapRange(); pairs.Next(); {
		at := place{b.file.String(), pairs.Key().GetToken().Position.Line}
		switch value := b.build(pairs.Value()); {
		case !pairs.Key().IsMergeKey():
			name := b.build(pairs.Key()).text
			entries, given[name] = append(entries, entry{name: name, at: at, value: value}), true
		case value.shape == list:
			sources = append(sources, value.entries...)
		default:
			sources = append(sources, entry{at: at, value: value})
		}
	}
	for _, source := range sources {
		if source.value.shape != mapping {
			b.fail(source.at, "<< merges keys only; give it the alias of a mapping")
			break
		}
		for _, e := range source.value.entries {
			if !given[e.name] {
				entries, given[e.name] = append(entries, e), true
			}
		}
	}
	return entries
}
