// Package complete suggests the next word of a command line: commands, flags,
// scenes, and the keys of the scene that is named.
package complete

import (
	"embed"
	"os"
	"path/filepath"
	"regexp"
	"slices"
	"strings"

	"github.com/alecthomas/kong"

	"github.com/slosh-sim/slosh/sim/scene"
)

//go:embed slosh.bash slosh.zsh slosh.fish
var scripts embed.FS

// Script returns what makes a shell ask for suggestions.
func Script(shell string) (string, error) {
	text, err := scripts.ReadFile("slosh." + shell)
	return string(text), err
}

// Suggest returns the words that could replace the last one of line. With none,
// the shell offers file names.
func Suggest(root *kong.Node, line string) []string {
	words := strings.Fields(line)
	if strings.HasSuffix(line, " ") {
		words = append(words, "")
	}
	if len(words) < 2 {
		return nil
	}
	before, current := words[1:len(words)-1], words[len(words)-1]
	command, commands := root.DefaultCmd, []string{}
	for _, child := range root.Children {
		if len(before) > 0 && child.Name == before[0] {
			command = child
		}
		if len(before) == 0 && !child.Hidden {
			commands = append(commands, child.Name)
		}
	}
	var candidates []string
	switch flag, value, joined := strings.Cut(current, "="); {
	case joined && valueFlag(command, flag) != nil:
		candidates = prefixed(flag+"=", values(valueFlag(command, flag), value, before))
	case len(before) > 0 && valueFlag(command, before[len(before)-1]) != nil:
		candidates = values(valueFlag(command, before[len(before)-1]), current, before)
	case strings.HasPrefix(current, "-"):
		for _, f := range slices.Concat(command.Flags, root.Flags) {
			if !f.Hidden {
				candidates = append(candidates, "--"+f.Name)
			}
		}
	case len(command.Positional) == 0:
	case command.Positional[0].Enum != "":
		candidates = command.Positional[0].EnumSlice()
	default:
		candidates = slices.Concat(commands, scene.Builtins(), sceneFiles(current))
	}
	return slices.DeleteFunc(candidates, func(word string) bool { return !strings.HasPrefix(word, current) || !plain.MatchString(word) })
}

// plain matches the words that a shell takes as they are, with no quoting.
var plain = regexp.MustCompile(`^[\pL\pN_.,=+-]+$`)

// valueFlag returns the flag that word names, if it takes a value.
func valueFlag(command *kong.Node, word string) *kong.Flag {
	for _, f := range command.Flags {
		if word == "--"+f.Name && !f.IsBool() {
			return f
		}
	}
	return nil
}

func values(flag *kong.Flag, typed string, before []string) []string {
	switch {
	case flag.Enum != "":
		return flag.EnumSlice()
	case flag.Tag.Has("suggest"):
		return prefixed(typed[:strings.LastIndexByte(typed, ',')+1], strings.Split(flag.Tag.Get("suggest"), ","))
	case flag.Name == "set" || flag.Name == "vary":
		return keys(namedScene(before), typed)
	}
	return nil
}

// namedScene returns the scene that is on the command line, or else an empty one.
func namedScene(words []string) *scene.Scene {
	for _, word := range words {
		if info, err := os.Stat(word); err == nil && !info.Mode().IsRegular() && !info.IsDir() {
			continue // reading a pipe would hang the shell
		}
		if s, err := scene.Load(word); err == nil {
			return s
		}
	}
	return scene.New()
}

// keys returns the ways to go on with the KEY=VALUE that has been typed.
func keys(s *scene.Scene, typed string) (words []string) {
	if path, _, valued := strings.Cut(typed, "="); valued {
		key, _ := s.Key(path) // an unknown key has no choices
		return prefixed(typed[:max(len(path), strings.LastIndexByte(typed, ','))+1], key.Choices)
	}
	parent := typed[:max(0, strings.LastIndexByte(typed, '.'))]
	if parent == "materials" {
		for _, name := range s.MaterialNames() {
			words = append(words, "materials."+name+".")
		}
		return words
	}
	children, _ := s.Keys(parent)
	for _, key := range children {
		if key.Kind == scene.KindTable || key.Kind == scene.KindEntries {
			words = append(words, key.Path+".")
		} else {
			words = append(words, key.Path+"=")
		}
	}
	return words
}

// sceneFiles lists the scenes in the working directory. Paths are left to the shell.
func sceneFiles(typed string) (names []string) {
	if strings.ContainsAny(typed, `/\`) {
		return nil
	}
	for _, pattern := range []string{"*.toml", "*.json", "*.replay"} {
		found, _ := filepath.Glob(pattern) // the patterns are well formed
		names = append(names, found...)
	}
	return names
}

func prefixed(prefix string, words []string) []string {
	longer := make([]string, len(words))
	for i, word := range words {
		longer[i] = prefix + word
	}
	return longer
}
