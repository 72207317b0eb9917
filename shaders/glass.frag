// A container's wall: all but clear head on, and a mirror at a grazing angle.
#include "sky.glsl"
#include "veiled.glsl"
uniform float uHighlight;
in vec3 vPoint, vNormal;
in float vValue;
out vec4 oColor;

void main() {
	vec3 view = normalize(vPoint - uEye), normal = normalize(vNormal);
	float grazing = 1.0 - abs(dot(view, normal));
	float alpha = 0.015 + 0.18 * grazing * grazing * grazing + 0.12 * uHighlight;
	if (behindObject(1.0 / gl_FragCoord.w)) alpha = 0.0;
	oColor = vec4(mix(vec3(0.80, 0.93, 0.95), vec3(1.0, 0.9, 0.6), uHighlight), 1.0) * alpha;
}
