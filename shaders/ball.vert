// A ball, as a point sprite. Its light is found once, at its top.
#include "sunlight.glsl"
#include "ramp.glsl"
uniform float uRadius;
layout(location = 0) in vec3 aPoint;
layout(location = 1) in vec3 aColor; // linear; or, with r < 0, a value in g
flat out vec4 vAlbedo; // a: depth
flat out vec3 vSun;

void main() {
	gl_Position = toClip(aPoint);
	gl_PointSize = max(uRadius * uPixels.y / (uLens.y * gl_Position.w), 1.5);
	vAlbedo = vec4(aColor.r < 0.0 ? ramp(aColor.g) : aColor, gl_Position.w);
	vSun = vec3(dot(uSun, uRight), -dot(uSun, uUp), -dot(uSun, uForward));
}
