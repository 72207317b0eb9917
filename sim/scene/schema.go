package scene

import (
	"encoding/json"
	"reflect"
	"strings"
)

// schema is the part of JSON Schema, draft 7, that scenes need. Editors of TOML
// files know that draft best.
type schema struct {
	Dialect     string             `json:"$schema,omitempty"`
	Title       string             `json:"title,omitempty"`
	Description string             `json:"description,omitempty"`
	Type        string             `json:"type,omitempty"`
	AnyOf       []*schema          `json:"anyOf,omitempty"`
	Enum        []string           `json:"enum,omitempty"`
	Pattern     string             `json:"pattern,omitempty"`
	Default     json.RawMessage    `json:"default,omitempty"`
	Minimum     *float64           `json:"minimum,omitempty"`
	Maximum     *float64           `json:"maximum,omitempty"`
	Items       *schema            `json:"items,omitempty"`
	MinItems    int                `json:"minItems,omitempty"`
	MaxItems    int                `json:"maxItems,omitempty"`
	Properties  map[string]*schema `json:"properties,omitempty"`
	Required    []string           `json:"required,omitempty"`
	Others      json.RawMessage    `json:"additionalProperties,omitempty"`
}

// JSONSchema describes scene files for editors. It knows each key's type, range
// and choices, but not how keys constrain each other.
func JSONSchema() []byte {
	root := tableSchema(reflect.TypeFor[Scene]())
	root.Dialect, root.Title = "http://json-schema.org/draft-07/schema#", "slosh scene"
	root.Required = []string{"simulation"}
	return append(root.encode(), '\n')
}

func (s *schema) encode() []byte {
	text, err := json.MarshalIndent(s, "", " ")
	if err != nil {
		panic("scene: a key's default is not JSON: " + err.Error())
	}
	return text
}

func tableSchema(t reflect.Type) *schema {
	table := &schema{Type: "object", Properties: map[string]*schema{}, Others: json.RawMessage("false")}
	for _, f := range fieldsOf(t) {
		key := f.schema(f.typ)
		key.Description = f.Doc
		if f.Unit != "" {
			key.Description += " Unit: " + f.Unit + "."
		}
		if f.Auto != "" {
			key.Description += " Default: " + strings.TrimSuffix(f.Auto, ".") + "."
		}
		if f.initial.IsValid() {
			key.Default = json.RawMessage(f.format(f.initial))
		}
		if f.Required {
			table.Required = append(table.Required, f.Name)
		}
		table.Properties[f.Name] = key
	}
	return table
}

// schema describes a value of the key f, or an item of it, that has the type t.
func (f *field) schema(t reflect.Type) *schema {
	if t.Kind() == reflect.Pointer {
		t = t.Elem()
	}
	number := &schema{Type: "number"}
	if f.hasRange || f.Kind == KindColor {
		number.Minimum, number.Maximum = &f.Min, &f.Max
	}
	triple := &schema{Type: "array", Items: number, MinItems: 3, MaxItems: 3}
	switch kindOf(t) {
	case KindInteger:
		number.Type = "integer"
	case KindBool:
		return &schema{Type: "boolean"}
	case KindText:
		return &schema{Type: "string", Enum: f.Choices}
	case KindColor:
		return &schema{AnyOf: []*schema{triple, {Type: "string", Pattern: "^#[0-9a-fA-F]{6}$"}}}
	case KindVector:
		if f.uniform {
			return &schema{AnyOf: []*schema{number, triple}}
		}
		return triple
	case KindTable:
		return tableSchema(t)
	case KindList, KindEntries:
		if f.named {
			return &schema{Type: "object", Others: f.schema(t.Elem()).encode()}
		}
		return &schema{Type: "array", Items: f.schema(t.Elem())}
	}
	return number
}
