// Package job takes a run from its flags to its files: it loads a scene, a
// checkpoint or a recording, steps the world, and writes the output folder.
package job

// Input holds the flags that say what to simulate.
type Input struct {
	Scene string `arg:"" optional:"" help:"A scene file (.toml, or SPlisHSPlasH .json), a recording (.replay), or the name of a built-in scene."`
	Overrides
	Until   *float64 `placeholder:"SECONDS" help:"Simulated time at which to stop. Default: the scene's duration."`
	Threads int      `placeholder:"N" help:"Threads to use. Default: all cores. The result is the same with any number."`
	Resume  string   `placeholder:"FILE" help:"Go on from a checkpoint."`
}

// Overrides holds the flags that change a scene.
type Overrides struct {
	Set    []string `sep:"none" placeholder:"KEY=VALUE" help:"Change a scene key, as in simulation.solver=iisph or bodies.ball.density=750. Repeatable."`
	Detail string   `placeholder:"FACTOR" suggest:"auto" help:"Multiply the number of particles, or with auto fit it to run in real time on this machine."`
}

// Output holds the flags that say what to write.
type Output struct {
	Out             string   `placeholder:"DIR" help:"Folder for summary.json, frames.csv and the other results."`
	FPS             *float64 `name:"fps" placeholder:"N" help:"Frames written per simulated second. Default: 30."`
	Export          []string `placeholder:"LIST" suggest:"csv,vtk,ply,bgeo,mesh" help:"Files to write for each frame, of csv, vtk, ply, bgeo and mesh."`
	Fields          []string `placeholder:"LIST" suggest:"id,object,material,velocity,density,pressure,temperature,solid" help:"What to export of each particle beside its position, of id, object, material, velocity, density, pressure, temperature and solid."`
	CheckpointEvery *float64 `placeholder:"SECONDS" help:"Write checkpoint.slosh at this interval of simulated time."`
	Force           bool     `help:"Replace earlier results in the folder."`
}
