// A dot of a fixed size on the screen.
#include "view.glsl"
layout(location = 0) in vec3 aPoint;
layout(location = 1) in vec3 aColor;
layout(location = 2) in vec2 aShape; // radius in pixels; opacity left where hidden
flat out vec3 vColor, vShape; // and the depth

void main() {
	gl_Position = toClip(aPoint);
	gl_PointSize = 2.0 * aShape.x + 2.0;
	vColor = aColor;
	vShape = vec3(aShape, gl_Position.w);
}
