// A corner of a line's quadrilateral, which has a width in pixels.
#include "view.glsl"
layout(location = 0) in vec3 aPoint;
layout(location = 1) in vec3 aOther; // the line's other end
layout(location = 2) in vec4 aColor;
layout(location = 3) in vec2 aShape; // signed half-width; opacity left where hidden
out vec4 vColor;
noperspective out vec3 vShape; // pixels from the middle; half-width; opacity left where hidden

void main() {
	vec4 here = toClip(aPoint), other = toClip(aOther);
	float near = 1.01 * uLens.z;
	if (here.w < near && other.w > near) here = mix(here, other, (near - here.w) / (other.w - here.w));
	if (other.w < near && here.w > near) other = mix(other, here, (near - other.w) / (here.w - other.w));
	vec2 along = normalize((other.xy / other.w - here.xy / here.w) * uPixels + 1e-9);
	float across = aShape.x + sign(aShape.x);
	here.xy += vec2(-along.y, along.x) * across * 2.0 / uPixels * here.w;
	// The two ends look along the line in opposite directions.
	vShape = vec3((gl_VertexID & 1) == 0 ? abs(across) : -abs(across), abs(aShape.x), aShape.y);
	vColor = aColor;
	gl_Position = here;
}
