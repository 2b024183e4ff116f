package main

import (
	"go/ast"
	"go/parser"
	"go/token"
	"os"
	"os/exec"
	"path/filepath"
	"regexp"
	"runtime"
	"slices"
	"strings"
	"testing"
)

// The code that turns a seed into a graph, from the repository's root. A new package in core/generate is included.
var (
	seededPackages = []string{"./core/generate/...", "./core/scenario/...", "./core/internal/portable"}
	seededFiles    = []string{"./core/graph/noise.go", "./lang/random.go"}
)

// quickCompiling leaves unoptimised what takes no part in a seeded graph. Of two patterns that match, the later holds.
var quickCompiling = func() []string {
	flags := []string{"-gcflags=all=-dwarf=false"}
	for _, unused := range strings.Fields(`github.com/... codeberg.org/... git.sr.ht/... golang.org/x/...
		google.golang.org/... gonum.org/v1/plot/... gonum.org/v1/gonum/blas/... gonum.org/v1/gonum/lapack/...
		gonum.org/v1/gonum/mat net/... crypto/tls crypto/x509`) {
		flags = append(flags, "-gcflags="+unused+"=-N -l -dwarf=false")
	}
	for _, used := range []string{"./core/...", "./lang/...", "./builtins/..."} {
		flags = append(flags, "-gcflags="+used+"=-dwarf=false")
	}
	return append(flags, "-gcflags=./core/format/...=-N -l -dwarf=false")
}()

// goForArm64 runs the go command at the repository's root, and returns all that it prints.
func goForArm64(t *testing.T, args ...string) string {
	t.Helper()
	command := exec.CommandContext(t.Context(), "go", args...)
	command.Dir, command.Env = "../..", append(os.Environ(), "GOOS=linux", "GOARCH=arm64", "CGO_ENABLED=0")
	output, err := command.CombinedOutput()
	if err != nil {
		t.Fatalf("go %v: %v\n%s", args, err, output)
	}
	return string(output)
}

// A fused multiply-add rounds once where other machines round twice. The compiler fuses most freely for arm64, so
// code that is clean there is clean for GOAMD64=v3 too.
func TestGeneratorsHaveNoFusedArithmetic(t *testing.T) {
	if testing.Short() {
		t.Skip("compiles for arm64")
	}
	instruction := regexp.MustCompile(`\((.+\.go:\d+)\)\s+(FN?M(?:ADD|SUB)[SD]|FMULD)\s`)
	check := func(file string, packages ...string) {
		assembly := goForArm64(t, slices.Concat([]string{"build"}, quickCompiling, []string{"-gcflags=-S -dwarf=false"}, packages)...)
		multiplications := 0
		for _, match := range instruction.FindAllStringSubmatch(assembly, -1) {
			place, operation := match[1], match[2]
			switch {
			case !strings.Contains(place, file):
			case operation == "FMULD":
				multiplications++
			default:
				t.Errorf("%s compiles to %s; put the product inside float64()", place, operation)
			}
		}
		if multiplications == 0 {
			t.Errorf("saw no multiplication in %v %s: has the compiler's listing changed its form?", packages, file)
		}
	}
	check("", seededPackages...)
	for _, file := range seededFiles {
		check(strings.TrimPrefix(file, "."), "./"+filepath.Dir(file))
	}
}

func TestGeneratorsCallOnlyPortableFunctions(t *testing.T) {
	// These functions of math have one right result. The methods of math/rand call some that do not.
	exact := strings.Fields(`Abs Ceil Copysign FMA Float32bits Float32frombits Float64bits Float64frombits Floor Frexp
		Inf IsInf IsNaN Ldexp Max Min Mod Modf NaN Nextafter Round RoundToEven Signbit Sqrt Trunc`)
	inexactDraws := []string{"ExpFloat64", "NormFloat64", "NewZipf"}

	const eachFile = `{{range .GoFiles}}{{$.Dir}}/{{.}}{{"\n"}}{{end}}`
	listed := goForArm64(t, append([]string{"list", "-f", eachFile}, seededPackages...)...)
	paths := strings.Split(strings.TrimSpace(listed), "\n")
	for _, file := range seededFiles {
		paths = append(paths, filepath.Join("../..", file))
	}
	positions := token.NewFileSet()
	for _, path := range paths {
		file, err := parser.ParseFile(positions, path, nil, 0)
		if err != nil {
			t.Fatal(err)
		}
		for _, spec := range file.Imports {
			// The graph packages are used only to ask which nodes are connected.
			if strings.Contains(spec.Path.Value, "gonum.org/") && !strings.Contains(spec.Path.Value, "/gonum/graph/") {
				t.Errorf("%s imports %s, whose results depend on the machine", path, spec.Path.Value)
			}
		}
		for node := range ast.Preorder(file) {
			call, isCall := node.(*ast.CallExpr)
			if !isCall {
				continue
			}
			callee, qualified := call.Fun.(*ast.SelectorExpr)
			if !qualified {
				continue
			}
			owner, named := callee.X.(*ast.Ident)
			inexactMath := named && owner.Name == "math" && !slices.Contains(exact, callee.Sel.Name)
			if inexactMath || slices.Contains(inexactDraws, callee.Sel.Name) {
				t.Errorf("%s: %s depends on the machine; use core/internal/portable", positions.Position(call.Pos()), callee.Sel)
			}
		}
	}
}

func TestSeedsGiveTheSameGraphsOnArm64(t *testing.T) {
	if testing.Short() || runtime.GOARCH == "arm64" {
		t.Skip("compiles for arm64, and emulates it")
	}
	emulator, err := exec.LookPath("qemu-aarch64")
	if err != nil {
		t.Skip("needs qemu-aarch64, from Debian's qemu-user")
	}
	built := filepath.Join(t.TempDir(), "theseus")
	goForArm64(t, slices.Concat([]string{"build", "-ldflags=-s -w", "-o", built}, quickCompiling, []string{"./cmd/theseus"})...)
	emulated := binary{emulator, built}
	checkReleasedSeeds(t, emulated)

	// The next release's script has the generators that no release has recorded yet.
	recorded, _ := filepath.Glob(filepath.Join(releasesFolder, "*", "seeded.star"))
	next := readFixture(t, releasesFolder, "seeded.star")
	if slices.ContainsFunc(recorded, func(script string) bool { return contentsOf("", script) == next }) {
		return
	}
	here, there := current.seededDigests(t, releasesFolder), emulated.seededDigests(t, releasesFolder)
	for line := range strings.Lines(here) {
		if !strings.Contains(there, line) {
			t.Errorf("this case of seeded.star differs on arm64: %s", line)
		}
	}
}

// On amd64, Go's math package chooses its code by the processor's features.
func TestReleasedSeedsWithoutFMA(t *testing.T) {
	if testing.Short() {
		t.Skip("runs every generator a second time")
	}
	if runtime.GOARCH != "amd64" {
		t.Skip("the switch is for amd64")
	}
	t.Setenv("GODEBUG", "cpu.fma=off")
	checkReleasedSeeds(t, current)
}
