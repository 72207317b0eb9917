// Package soak holds only tests. They run whole scenes, built in and random, and
// watch for what must never happen in any: a NaN, a leak through a wall, energy
// from nowhere, growth in memory, or a restored world that takes another course.
//
// Ordinary tests run a few briefly. "make soak" sets the build tag soak, and runs
// every built-in scene for 30 simulated seconds and 200 random ones for 3.
package soak
