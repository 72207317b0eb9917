package main

// moments holds the time, in s, at which a scene is pictured. One that is not
// listed is pictured at 1 s, or halfway if it is shorter than 2 s.
var moments = map[string]float64{
	"floating_ball": 0.45,
}

// views holds further flags for the scenes that are about another view.
var views = map[string][]string{}
