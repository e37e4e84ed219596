package layers

import (
	"go/parser"
	"go/token"
	"io/fs"
	"os"
	"path"
	"regexp"
	"slices"
	"strconv"
	"strings"
	"testing"
)

const module = "github.com/rootbox/rootbox/"

// mayImport lists, for each top-level folder, the others that it may import.
var mayImport = map[string][]string{
	"internal":   {},
	"interval":   {"internal"},
	"poly":       {"internal"},
	"triangular": {"internal", "poly"},
	"isolate":    {"internal", "interval"},
	"sas":        {"internal", "interval", "poly", "triangular", "isolate"},
	"examples":   {"interval", "poly", "triangular", "isolate", "sas"},
}

// standsOn lists the shared packages that stand on a layer. Each may import it, so only
// the folders that may import that layer may import the package.
var standsOn = map[string]string{"internal/enclosure": "interval", "internal/univariate": "poly"}

// forTests reports whether an import path is a library for writing tests.
func forTests(importPath string) bool {
	return strings.HasSuffix(importPath, "test") || importPath == "testing" ||
		strings.HasPrefix(importPath, "pgregory.net/rapid") || strings.HasPrefix(importPath, "github.com/google/go-cmp")
}

// imports calls visit for each import of each source file that is not a test.
func imports(t *testing.T, visit func(file, importPath string)) {
	root, files := os.DirFS("../.."), 0
	err := fs.WalkDir(root, ".", func(file string, entry fs.DirEntry, err error) error {
		switch {
		case err != nil:
			return err
		case entry.IsDir() && file != "." && (strings.ContainsAny(entry.Name()[:1], "._") || entry.Name() == "testdata"):
			return fs.SkipDir
		case !strings.HasSuffix(file, ".go") || strings.HasSuffix(file, "_test.go"):
			return nil
		}
		source, err := fs.ReadFile(root, file)
		if err != nil {
			return err
		}
		parsed, err := parser.ParseFile(token.NewFileSet(), file, source, parser.ImportsOnly)
		if err != nil {
			return err
		}
		files++
		for _, spec := range parsed.Imports {
			importPath, _ := strconv.Unquote(spec.Path.Value)
			visit(file, importPath)
		}
		return nil
	})
	if err != nil || files == 0 {
		t.Fatalf("read %d files: %v", files, err)
	}
}

func top(file string) string {
	folder, _, _ := strings.Cut(file, "/")
	return folder
}

func TestLayersImportOnlyLowerOnes(t *testing.T) {
	imports(t, func(file, importPath string) {
		allowed, known := mayImport[top(file)]
		inner, ours := strings.CutPrefix(importPath, module)
		if layer, ok := standsOn[path.Dir(file)]; ok {
			allowed = []string{layer}
		} else if layer, ok := standsOn[inner]; ok && !slices.Contains(allowed, layer) {
			t.Errorf("%s imports %s through %s", file, layer, importPath)
		}
		if !known || ours && top(inner) != top(file) && !slices.Contains(allowed, top(inner)) {
			t.Errorf("%s imports %s", file, importPath)
		}
	})
}

// stages lists the packages under sas/internal in the order of a solve. Each may
// import only those before it, and its own folders.
var stages = []string{"decimal", "failure", "formula", "cdcl", "mpoly", "algebraic", "cell", "nlsat", "ranges", "pieces", "polyhedra", "signs", "exact", "boxes", "methods", "presolve", "schedule", "shards", "decide", "certify"}

func TestStagesImportOnlyEarlierOnes(t *testing.T) {
	imports(t, func(file, importPath string) {
		within, isStage := strings.CutPrefix(file, "sas/internal/")
		if !isStage {
			return
		}
		own := slices.Index(stages, top(within))
		imported, ofStage := strings.CutPrefix(importPath, module+"sas/internal/")
		switch {
		case own < 0:
			t.Errorf("%s is in no listed stage", file)
		case importPath == module+"sas", ofStage && slices.Index(stages, top(imported)) > own:
			t.Errorf("%s imports %s", file, importPath)
		}
	})
}

// checker is the package that verifies certificates. Its readers need trust no other.
const checker = "sas/certificate"

func TestCheckerStandsAlone(t *testing.T) {
	imports(t, func(file, importPath string) {
		if path.Dir(file) == checker && (strings.Contains(top(importPath), ".") || importPath == "unsafe") {
			t.Errorf("%s imports %s", file, importPath)
		}
	})
	root, lines := os.DirFS("../.."), 0
	files, _ := fs.Glob(root, checker+"/*.*")
	floating := regexp.MustCompile(`(?i)float|complex(64|128)|math\.[^M]`)
	for _, file := range slices.DeleteFunc(files, func(file string) bool { return strings.HasSuffix(file, "_test.go") }) {
		source, err := fs.ReadFile(root, file)
		if err != nil || !strings.HasSuffix(file, ".go") || floating.Match(source) {
			t.Errorf("%s is not plain Go without floating point (%v)", file, err)
		}
		lines += strings.Count(string(source), "\n")
	}
	if lines == 0 || lines > 2000 {
		t.Errorf("the checker has %d lines", lines)
	}
}

func TestLayersLinkNoTestLibraryAndNoC(t *testing.T) {
	imports(t, func(file, importPath string) {
		if importPath == "C" || forTests(importPath) && top(file) != "examples" && !forTests(path.Dir(file)) {
			t.Errorf("%s imports %s", file, importPath)
		}
	})
}

func TestCommandUsesOnlyThePublicAPI(t *testing.T) {
	imports(t, func(file, importPath string) {
		if strings.HasPrefix(file, "sas/cmd/") && strings.Contains(importPath, "/internal/") {
			t.Errorf("%s imports %s", file, importPath)
		}
	})
}

// cluster is the module for Apache Beam. It may meet a later library than it was written for.
const cluster = "sas/cluster/"

func TestClusterStandsApart(t *testing.T) {
	imports(t, func(file, importPath string) {
		inner, ours := strings.CutPrefix(importPath, module)
		if strings.HasPrefix(file, cluster) && ours && strings.Contains(inner, "internal/") && !strings.HasPrefix(inner, cluster) {
			t.Errorf("%s imports %s", file, importPath)
		}
	})
	if required, err := os.ReadFile("../../go.mod"); err != nil || strings.Contains(string(required), "apache/beam") {
		t.Errorf("the library's go.mod names Beam (%v)", err)
	}
}
