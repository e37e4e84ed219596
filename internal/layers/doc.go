// Package layers has no code. Its test checks which package may import which.
package layers
