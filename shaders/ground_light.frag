// All that shades the ground, gathered in one map so that a pixel reads it once.
// It holds half of the factor by which the displayed colour changes.
#include "scenery.glsl"
#include "tone.glsl"
in vec2 vUV;
out vec4 oLight;

void main() {
	vec3 root = 2.0 * texture(uSunlight, vUV).rgb;
	vec3 sun = root * root * pastMeshesSoftly(vec3(vUV, 0.0), 1.3 / float(textureSize(uShadow, 0).x) + 0.001);
	vec2 edge = min(vUV, 1.0 - vUV);
	sun = mix(vec3(1.0), sun, saturate(30.0 * min(edge.x, edge.y) - 0.2));
	oLight = vec4(0.499 * toDisplay(litGround(sun)) / toDisplay(litGround(vec3(1.0))), 1.0);
}
