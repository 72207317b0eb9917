// Package panel draws the window's controls with Dear ImGui, and passes the
// mouse and keyboard on to the workbench. No other package calls ImGui.
package panel
