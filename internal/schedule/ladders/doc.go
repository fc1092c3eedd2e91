// Package ladders reviews a scenario's fare ladders over many selling days, and designs better ones.
// The command and the screen both show the Study that it makes.
package ladders
