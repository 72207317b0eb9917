// The ground and the sky. They have no depth: nothing is ever hidden by them.
#include "scenery.glsl"
#include "tone.glsl"
in vec2 vUV;
out vec4 oColor;

void main() {
	vec3 direction = normalize(rayAt(vUV));
	vec3 light = scenery(uEye, direction, false);
	if (uEye.y < uCenter.y) light = clearSky(direction.y);
	oColor = vec4(toDisplay(light), 1.0);
}
