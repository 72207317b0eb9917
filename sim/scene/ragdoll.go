package scene

// Ragdoll is a jointed figure made of capsules.
type Ragdoll struct {
	Name string `key:"name" auto:"numbered" doc:"Starts the names of its limbs."`
}
