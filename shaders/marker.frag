// A dot with a dark rim, faint where something hides it.
#include "veiled.glsl"
flat in vec3 vColor, vShape;
out vec4 oColor;

void main() {
	float inside = vShape.x - length(gl_PointCoord - 0.5) * (2.0 * vShape.x + 2.0);
	float seen = hidden(vShape.z) ? vShape.y : 1.0;
	oColor = vec4(vColor * mix(0.25, 1.0, saturate(inside - 0.15 * vShape.x)), 1.0) * seen * saturate(inside + 0.5);
}
