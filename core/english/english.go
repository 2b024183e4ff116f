// Package english words the counts in messages.
package english

import (
	"fmt"
	"strings"
)

// Count writes a number with its noun, as in "1 step" and "2 communities". The noun's
// plural must be regular.
func Count(n int, noun string) string {
	if n == 1 {
		return "1 " + noun
	}
	if stem, found := strings.CutSuffix(noun, "y"); found && strings.TrimRight(stem, "aeiou") == stem {
		noun = stem + "ie"
	}
	return fmt.Sprintf("%d %ss", n, noun)
}
