// A fleck of spray or foam, or a bubble, as a point sprite.
#include "view.glsl"
layout(location = 0) in vec3 aPoint;
layout(location = 1) in vec2 aLook; // radius in m, opacity
flat out vec3 vSpeck; // radius in pixels, opacity, depth

void main() {
	gl_Position = toClip(aPoint);
	float radius = 0.5 * aLook.x * uPixels.y / (uLens.y * gl_Position.w), shown = max(radius, 0.7);
	gl_PointSize = 2.0 * shown + 1.0;
	vSpeck = vec3(shown, aLook.y * radius / shown, gl_Position.w);
}
