// Package tutorial holds the programs of docs/tutorial.md as examples, so that they are
// compiled and run. A test keeps the page equal to them.
package tutorial
