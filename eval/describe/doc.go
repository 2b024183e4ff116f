// Package describe says what detected communities are like: who is in them, what marks
// them out, and which nodes move between them or bridge them. It needs no ground truth.
//
// The package itself measures. Finding changes, choosing windows and writing English each have
// a package under internal, of which Episodes and Windows are the public face.
//
// A node counts only at the steps at which it has a community. A measure that has
// nothing to average is NaN.
package describe
