package tutorial_test

import (
	"os"
	"path/filepath"
	"regexp"
	"strings"
	"testing"
)

var exampleName = regexp.MustCompile(`func Example_\w+\(\)`)

// shown returns a file as the page shows it: as a program of its own, with its output below.
func shown(source string) string {
	source = strings.Replace(source, "package tutorial_test", "package main", 1)
	code, output, isExample := strings.Cut(exampleName.ReplaceAllString(source, "func main()"), "\t// Output:\n")
	if !isExample {
		return "```go\n" + code + "```\n"
	}
	output = strings.ReplaceAll(strings.TrimSuffix(output, "}\n"), "\t// ", "")
	return "```go\n" + code + "}\n```\n\n```\n" + output + "```\n"
}

func TestThePageShowsTheseProgramsAndNoOthers(t *testing.T) {
	page, err := os.ReadFile("../../docs/tutorial.md")
	if err != nil {
		t.Fatal(err)
	}
	files, err := filepath.Glob("*_test.go")
	if err != nil {
		t.Fatal(err)
	}
	programs := 0
	for _, file := range files {
		if file == "page_test.go" {
			continue
		}
		source, err := os.ReadFile(file)
		if err != nil {
			t.Fatal(err)
		}
		programs++
		if want := shown(string(source)); !strings.Contains(string(page), want) {
			t.Errorf("for %s the page lacks:\n%s", file, want)
		}
	}
	if blocks := strings.Count(string(page), "```go\n"); blocks != programs {
		t.Errorf("the page has %d blocks of Go, and there are %d programs", blocks, programs)
	}
}
