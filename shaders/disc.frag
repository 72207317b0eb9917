// A disc that stands across its normal.
#include "view.glsl"
flat in vec3 vColor;
flat in vec4 vDisc;
out vec4 oColor;

void main() {
	vec2 p = 2.0 * gl_PointCoord - 1.0;
	float back = dot(p, vDisc.xy), square = dot(p, p) + back * back;
	if (square > 1.0) discard;
	oColor = vec4(vColor, 1.0);
	// A slight dome gives each pixel to the nearest point.
	gl_FragDepth = toDepthBuffer(vDisc.z + vDisc.w * (back + 0.4 * square));
}
