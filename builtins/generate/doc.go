// Package generate declares the generate module.
package generate
