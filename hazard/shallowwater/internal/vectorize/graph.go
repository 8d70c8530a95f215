package main

import (
	"fmt"
	"go/ast"
	"go/constant"
	"go/token"
	"math"
	"slices"
)

// The operations that are no single instruction.
const (
	opConstant = "constant"
	opScalar   = "scalar" // a field that holds for the whole row
	opLoad     = "load"
	opStore    = "store"
	opPrefetch = "prefetch"
	opPick     = "pick" // args[0] > args[1] ? args[2] : args[3]
)

var (
	arithmetic = map[token.Token]string{token.ADD: "VADDPS", token.SUB: "VSUBPS", token.MUL: "VMULPS", token.QUO: "VDIVPS"}
	intrinsics = map[string]string{"min": "VMINPS", "max": "VMAXPS", "sqrt": "VSQRTPS", "toBits": "VCVTDQ2PS", "fromBits": "VCVTTPS2DQ"}
)

// A node is one operation on a vector of cells. Equal nodes are computed once.
type node struct {
	op    string
	args  [4]*node
	place place
	bits  uint32
}

// A place is a field of one of the three rows, at an offset from the column in hand.
type place struct {
	row    rowIndex
	owner  string // the struct that declares the field
	field  string
	slice  bool
	offset column
}

// An expression's value is a *node, a constant.Value, or one of these.
type (
	rowIndex  int
	column    int
	record    map[string]any
	condition [2]*node // the first is the greater
	scope     map[string]any
)

// A source holds a file's declarations, and the nodes of the function being traced.
type source struct {
	positions *token.FileSet
	functions map[string]*ast.FuncDecl
	structs   map[string]*ast.StructType
	constants map[string]ast.Expr

	body  []*node
	known map[node]*node
	err   error
}

func declarations(positions *token.FileSet, file *ast.File) *source {
	s := &source{positions: positions, functions: map[string]*ast.FuncDecl{}, structs: map[string]*ast.StructType{}, constants: map[string]ast.Expr{}}
	ast.Inspect(file, func(n ast.Node) bool {
		switch n := n.(type) {
		case *ast.FuncDecl:
			s.functions[n.Name.Name] = n
			return false
		case *ast.TypeSpec:
			s.structs[n.Name.Name], _ = n.Type.(*ast.StructType)
		case *ast.ValueSpec:
			for i, value := range n.Values {
				s.constants[n.Names[i].Name] = value
			}
		}
		return true
	})
	return s
}

// trace runs a function on symbols, and returns its operations in order.
func (s *source) trace(name string) ([]*node, error) {
	if s.functions[name] == nil {
		return nil, fmt.Errorf("there is no function %s", name)
	}
	s.body, s.known = nil, map[node]*node{}
	s.inline(s.functions[name], []any{rowIndex(0), rowIndex(1), rowIndex(2), column(0)})
	return s.body, s.err
}

func (s *source) refuse(at ast.Node) *node {
	if s.err == nil {
		s.err = fmt.Errorf("%s: this cannot be vectorised", s.positions.Position(at.Pos()))
	}
	return &node{}
}

func (s *source) add(n node) *node {
	if s.known[n] == nil {
		s.known[n] = &n
		s.body = append(s.body, &n)
	}
	return s.known[n]
}

func names(fields *ast.FieldList) (all []string) {
	for _, field := range fields.List {
		for _, name := range field.Names {
			all = append(all, name.Name)
		}
	}
	return all
}

func bind(fields *ast.FieldList, values []any) map[string]any {
	bound := map[string]any{}
	for i, name := range names(fields) {
		bound[name] = values[i]
	}
	return bound
}

func (s *source) inline(f *ast.FuncDecl, args []any) any {
	vars := scope(bind(f.Type.Params, args))
	for _, statement := range f.Body.List {
		switch statement := statement.(type) {
		case *ast.ReturnStmt:
			return s.eval(statement.Results[0], vars)
		case *ast.ExprStmt:
			s.eval(statement.X, vars)
		case *ast.AssignStmt:
			if statement.Tok != token.ASSIGN && statement.Tok != token.DEFINE {
				return s.refuse(statement)
			}
			for i, value := range s.evalAll(statement.Rhs, vars) {
				s.assign(statement.Lhs[i], value, vars)
			}
		default:
			return s.refuse(statement)
		}
	}
	return nil
}

func (s *source) assign(target ast.Expr, value any, vars scope) {
	if name, ok := target.(*ast.Ident); ok {
		vars[name.Name] = value
		return
	}
	at := s.element(target, vars)
	s.add(node{op: opStore, place: at, args: [4]*node{s.vector(target, value)}})
}

// element resolves row.field[i+offset].
func (s *source) element(e ast.Expr, vars scope) place {
	if index, ok := e.(*ast.IndexExpr); ok {
		array, isField := s.eval(index.X, vars).(place)
		offset, isColumn := s.eval(index.Index, vars).(column)
		if isField && isColumn {
			array.offset = offset
			return array
		}
	}
	return s.refuse(e).place
}

// field resolves row.field: a place for an array or a slice, and a node for a scalar.
func (s *source) field(r rowIndex, name string) any {
	for _, f := range s.structs["row"].Fields.List {
		if slices.ContainsFunc(f.Names, func(n *ast.Ident) bool { return n.Name == name }) {
			_, slice := f.Type.(*ast.ArrayType)
			return place{row: r, owner: "row", field: name, slice: slice}
		}
	}
	return s.add(node{op: opScalar, place: place{row: r, owner: "coefficients", field: name}})
}

func (s *source) vector(at ast.Node, value any) *node {
	switch v := value.(type) {
	case *node:
		return v
	case constant.Value:
		f, _ := constant.Float32Val(v)
		return s.add(node{op: opConstant, bits: math.Float32bits(f)})
	}
	return s.refuse(at)
}

func (s *source) evalAll(list []ast.Expr, vars scope) (values []any) {
	for _, e := range list {
		values = append(values, s.eval(e, vars))
	}
	return values
}

func (s *source) eval(e ast.Expr, vars scope) any {
	switch e := e.(type) {
	case *ast.ParenExpr:
		return s.eval(e.X, vars)
	case *ast.BasicLit:
		return constant.MakeFromLiteral(e.Value, e.Kind, 0)
	case *ast.Ident:
		if value, ok := vars[e.Name]; ok {
			return value
		}
		if value, ok := s.constants[e.Name]; ok {
			return s.eval(value, nil)
		}
	case *ast.UnaryExpr:
		if c, ok := s.eval(e.X, vars).(constant.Value); ok {
			return constant.UnaryOp(e.Op, c, 0)
		}
	case *ast.BinaryExpr:
		return s.binary(e, s.eval(e.X, vars), s.eval(e.Y, vars))
	case *ast.SelectorExpr:
		switch x := s.eval(e.X, vars).(type) {
		case record:
			return x[e.Sel.Name]
		case rowIndex:
			return s.field(x, e.Sel.Name)
		}
	case *ast.IndexExpr:
		return s.add(node{op: opLoad, place: s.element(e, vars)})
	case *ast.CompositeLit:
		return record(bind(s.structs[fmt.Sprint(e.Type)].Fields, s.evalAll(e.Elts, vars)))
	case *ast.CallExpr:
		return s.call(e, s.evalAll(e.Args, vars))
	}
	return s.refuse(e)
}

func (s *source) binary(e *ast.BinaryExpr, x, y any) any {
	if right, ok := y.(constant.Value); ok {
		switch left := x.(type) {
		case constant.Value:
			return constant.BinaryOp(left, e.Op, right)
		case column:
			offset, _ := constant.Int64Val(constant.BinaryOp(constant.MakeInt64(int64(left)), e.Op, right))
			return column(offset)
		}
	}
	if e.Op == token.GTR {
		return condition{s.vector(e, x), s.vector(e, y)}
	}
	if op, ok := arithmetic[e.Op]; ok {
		return s.add(node{op: op, args: [4]*node{s.vector(e, x), s.vector(e, y)}})
	}
	return s.refuse(e)
}

func (s *source) call(e *ast.CallExpr, args []any) any {
	name := fmt.Sprint(e.Fun)
	op, intrinsic := intrinsics[name]
	switch {
	case name == "pick":
		if c, ok := args[0].(condition); ok {
			return s.add(node{op: opPick, args: [4]*node{c[0], c[1], s.vector(e, args[1]), s.vector(e, args[2])}})
		}
	case name == opPrefetch:
		for _, arg := range args[1:] {
			if at, ok := arg.(place); ok {
				s.add(node{op: opPrefetch, place: at})
			}
		}
		return nil
	case name == "abs":
		return s.add(node{op: "VANDPS", args: [4]*node{s.vector(e, args[0]), s.add(node{op: opConstant, bits: math.MaxInt32})}})
	case intrinsic && len(args) == 1:
		return s.add(node{op: op, args: [4]*node{s.vector(e, args[0])}})
	case intrinsic:
		folded := s.vector(e, args[0])
		for _, arg := range args[1:] {
			folded = s.add(node{op: op, args: [4]*node{folded, s.vector(e, arg)}})
		}
		return folded
	case s.functions[name] != nil:
		return s.inline(s.functions[name], args)
	}
	return s.refuse(e)
}
