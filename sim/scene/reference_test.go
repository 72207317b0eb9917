package scene

import (
	"bytes"
	"cmp"
	"encoding/json"
	"errors"
	"flag"
	"fmt"
	"os"
	"reflect"
	"strings"
	"testing"

	"github.com/pelletier/go-toml/v2"
	"github.com/santhosh-tekuri/jsonschema/v6"

	"github.com/slosh-sim/slosh/assets"
)

var update = flag.Bool("update", false, "rewrite the generated docs")

func TestReferenceIsCurrent(t *testing.T) {
	for path, want := range map[string][]byte{"../../docs/keys.md": reference(), "../../docs/scene.schema.json": JSONSchema()} {
		if *update {
			writeFile(t, ".", path, string(want))
		}
		if got, _ := os.ReadFile(path); !bytes.Equal(bytes.ReplaceAll(got, []byte("\r\n"), []byte("\n")), want) {
			t.Errorf("%s is out of date: run make generate", path)
		}
	}
}

func TestTheSchemaAgreesWithTheReader(t *testing.T) {
	doc, err := jsonschema.UnmarshalJSON(bytes.NewReader(JSONSchema()))
	compiler := jsonschema.NewCompiler()
	if err != nil || compiler.AddResource("scene.json", doc) != nil {
		t.Fatal(err)
	}
	schema := compiler.MustCompile("scene.json")
	validate := func(text []byte) error {
		var values map[string]any
		if err := toml.Unmarshal(text, &values); err != nil {
			t.Fatal(err)
		}
		asJSON, _ := json.Marshal(values)
		instance, _ := jsonschema.UnmarshalJSON(bytes.NewReader(asJSON))
		return schema.Validate(instance)
	}
	for _, name := range Builtins() {
		text, _ := assets.FS.ReadFile("scenes/" + name + ".toml")
		if err := errors.Join(validate(text), validate(mustLoad(t, name).TOML())); err != nil {
			t.Errorf("%s: %v", name, err)
		}
	}
	for _, mistake := range []string{"colour = 1", "position = [1, 2]", "temperature = -300", "[materials.a]\ncolor = 'red'", "[[joints]]"} {
		if validate([]byte(pool+mistake)) == nil {
			t.Errorf("the schema allows %q", mistake)
		}
	}
}

// reference returns docs/keys.md.
func reference() []byte {
	var page bytes.Buffer
	page.WriteString(`<!-- Written by "make generate" from the struct tags in sim/scene. -->

# Scene keys

[Scenes](scenes.md) explains the format. A key marked *live* can change while a world runs.

## Top level
`)
	sceneType, shapeType := reflect.TypeFor[Scene](), reflect.TypeFor[Shape]()
	keyTable(&page, sceneType, func(f *field) bool { return f.tableType() == nil })
	page.WriteString("\n## Shape keys\n")
	keyTable(&page, shapeType, func(*field) bool { return true })
	var section func(header string, f *field)
	section = func(header string, f *field) {
		fmt.Fprintf(&page, "\n%s\n\n%s", header, f.Doc)
		_, shaped := f.tableType().FieldByName("Shape")
		if shaped {
			page.WriteString(" Takes the [shape keys](#shape-keys), and:")
		}
		page.WriteString("\n")
		keyTable(&page, f.tableType(), func(key *field) bool {
			shared := fieldNamed(shapeType, key.Name)
			return !(shaped && shared != nil && shared.Doc == key.Doc) && !(f.named && key.Name == "name")
		})
		for _, inner := range fieldsOf(f.tableType()) {
			if inner.tableType() != nil {
				section("### `"+f.Name+"."+inner.Name+"`", inner)
			}
		}
	}
	for _, f := range fieldsOf(sceneType) {
		if f.tableType() != nil {
			section("## `"+f.header()+"`", f)
		}
	}
	materialTable(&page)
	return page.Bytes()
}

func keyTable(page *bytes.Buffer, table reflect.Type, listed func(*field) bool) {
	page.WriteString("\n| Key | Value | Default | Meaning |\n|---|---|---|---|\n")
	for _, f := range fieldsOf(table) {
		if !listed(f) {
			continue
		}
		value := []string{map[Kind]string{
			KindNumber: "number", KindInteger: "whole number", KindBool: "true or false", KindText: "text", KindFile: "path",
			KindVector: "three numbers", KindColor: "colour", KindList: "list", KindTable: "table", KindEntries: "list of tables",
		}[f.Kind]}
		if len(f.Choices) > 0 {
			value[0] = "`" + strings.Join(f.Choices, "`, `") + "`"
		}
		if f.hasRange {
			value = append(value, strings.TrimSpace(formatNumber(f.Min)+" to "+formatNumber(f.Max)+" "+f.Unit))
		} else if f.Unit != "" {
			value = append(value, f.Unit)
		}
		if f.Kind == KindNumber && f.hasRange {
			value = value[1:]
		}
		fmt.Fprintf(page, "| `%s`%s | %s | %s | %s |\n", f.Name, map[bool]string{true: " *live*"}[f.Live], strings.Join(value, ", "), defaultOf(f), f.Doc)
	}
}

func defaultOf(f *field) string {
	v := reflect.New(f.typ).Elem()
	f.reset(v)
	switch {
	case f.Required:
		return "required"
	case f.Auto != "" || v.IsZero() && (f.Kind == KindText || f.Kind == KindFile || f.Kind >= KindList || v.Kind() == reflect.Pointer || f.checkValue(v) != nil):
		return cmp.Or(f.Auto, "none")
	}
	return "`" + f.format(v) + "`"
}

func materialTable(page *bytes.Buffer) {
	page.WriteString("\n## Built-in materials\n\nA key that is not listed has its default.\n\n| Name | Keys |\n|---|---|\n")
	for _, m := range builtinMaterials() {
		name := m.Name
		m.Name = ""
		fmt.Fprintf(page, "| `%s` | %s |\n", name, strings.Join(assignments(reflect.ValueOf(m)), ", "))
	}
}
