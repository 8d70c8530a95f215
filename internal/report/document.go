package report

import (
	"html/template"
	"slices"

	"github.com/portrisk/portrisk/internal/result"
)

// A document gathers chapters of blocks, which report.html lays out. All their text is escaped there.
type document struct {
	words
	run      *result.Run
	chapters []chapter
}

type chapter struct {
	Title   string
	NewPage bool
	Blocks  []block
}

// A block has one of its fields set.
type block struct {
	Heading, Subheading string
	Lead, Text, Note    string
	Badge               *cell // stands before a lead
	List, Numbered      []string
	Pairs               []pair
	Table               *table
	Figures             []figure
}

type pair struct{ Name, Value string }

type table struct {
	Class string
	Head  []cell
	Rows  [][]cell
}

// A cell's class is "number", "code", a status, or "risk" and a risk.
type cell struct{ Text, Class string }

type figure struct {
	Caption string
	SVG     template.HTML
	Wide    bool
}

func text(s string) cell   { return cell{Text: s} }
func number(s string) cell { return cell{s, "number"} }
func code(s string) cell   { return cell{s, "code"} }

func (d *document) chapter(title string, newPage bool) {
	d.chapters = append(d.chapters, chapter{Title: title, NewPage: newPage})
}

func (d *document) add(blocks ...block) {
	last := &d.chapters[len(d.chapters)-1]
	last.Blocks = append(last.Blocks, blocks...)
}

func (d *document) heading(key string, pairs ...string) { d.add(block{Heading: d.say(key, pairs...)}) }

// table adds rows under the words for their columns. A column with nothing in it is left out, and so is
// a table with no rows.
func (d *document) table(columns []string, rows [][]cell) {
	if len(rows) == 0 {
		return
	}
	t := &table{Rows: make([][]cell, len(rows))}
	for i, column := range columns {
		if !slices.ContainsFunc(rows, func(row []cell) bool { return row[i].Text != "" && row[i].Text != blank }) {
			continue
		}
		head := text(d.say(column))
		if rows[0][i].Class == "number" {
			head.Class = "number"
		}
		t.Head = append(t.Head, head)
		for j, row := range rows {
			t.Rows[j] = append(t.Rows[j], row[i])
		}
	}
	d.add(block{Table: t})
}

func (d *document) figures(wide bool, drawings ...Drawing) {
	var figures []figure
	for _, drawing := range drawings {
		// A canvas escapes all the text that it is given.
		figures = append(figures, figure{drawing.Title, template.HTML(drawing.canvas.svg(drawing.Title, "")), wide})
	}
	if len(figures) > 0 {
		d.add(block{Figures: figures})
	}
}

func (d *document) risk(asset *result.Asset) cell {
	return cell{d.Name("risk", string(asset.Risk)), "risk " + string(asset.Risk)}
}

// phrases translates what the assessment wrote.
func (w words) phrases(english []string) []string {
	translated := make([]string, len(english))
	for i, phrase := range english {
		translated[i] = w.Phrase(phrase)
	}
	return translated
}
