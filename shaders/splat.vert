// An ellipsoid's quadrilateral, already projected.
layout(location = 0) in vec2 aScreen;
layout(location = 1) in vec4 aShape;
out vec4 vShape;

void main() {
	vShape = aShape;
	gl_Position = vec4(aScreen, 0.0, 1.0);
}
