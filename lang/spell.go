package lang

import "strings"

// DidYouMean returns " (did you mean X?)" for the candidate X nearest to a
// misspelt word, or "" if none is near.
func DidYouMean(word string, candidates []string) string {
	if best := nearest(word, candidates); best != "" {
		return " (did you mean " + best + "?)"
	}
	return ""
}

func nearest(word string, candidates []string) string {
	if len(word) > 100 {
		return ""
	}
	fold := strings.NewReplacer("_", "", "-", "", `"`, "")
	word = fold.Replace(strings.ToLower(word))
	best, least := "", (len(word)+1)/3+1
	for _, candidate := range candidates {
		if d := editDistance(word, fold.Replace(strings.ToLower(candidate))); d < least {
			best, least = candidate, d
		}
	}
	return best
}

// editDistance counts insertions, deletions, substitutions and swaps of neighbours.
func editDistance(a, b string) int {
	older, previous, row := make([]int, len(b)+1), make([]int, len(b)+1), make([]int, len(b)+1)
	for j := range row {
		row[j] = j
	}
	for i := range len(a) {
		older, previous, row = previous, row, older
		row[0] = i + 1
		for j := range len(b) {
			row[j+1] = min(previous[j+1], row[j], previous[j]) + 1
			if a[i] == b[j] {
				row[j+1] = min(row[j+1], previous[j])
			} else if i > 0 && j > 0 && a[i] == b[j-1] && a[i-1] == b[j] {
				row[j+1] = min(row[j+1], older[j-1]+1)
			}
		}
	}
	return row[len(b)]
}
