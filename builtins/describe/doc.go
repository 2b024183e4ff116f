// Package describe declares the describe module.
package describe
