// All that shades the ground, gathered in one map so that a pixel reads it once.
#include "sunlight.glsl"
in vec2 vUV;
out vec4 oLight;

void main() {
	vec3 light = texture(uSunlight, vUV).rgb * sqrt(pastMeshesSoftly(vec3(vUV, 0.0), 0.004));
	vec2 edge = min(vUV, 1.0 - vUV);
	oLight = vec4(mix(vec3(0.5), light, saturate(30.0 * min(edge.x, edge.y) - 0.2)), 1.0);
}
