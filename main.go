// Slosh simulates liquids, rigid bodies, soft bodies and melting solids, in a
// window that you can reach into or from the command line. Run "slosh --help".
package main

import "github.com/slosh-sim/slosh/app"

func main() { app.Main() }
